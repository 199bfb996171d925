%{ char *s = "%}"; %}
%code requires { struct a { int b; }; }
%define api.value.type {std::vector<int>}
%union { int n; }
%token <n> NUM 300 _("number") LE "<=" END 0 "end of file"
%type <std::pair<int, int>> exp
%nonassoc "<="
%left '+'
%precedence NEG
%start all
%%
exp[sum] : exp[a] '+' exp { s = "}"; c = '}'; /* } */ }
    | exp LE { mid(); } exp  // '
    | '-' exp %prec NEG | "number" %dprec 1
lines: %empty | lines exp '\n' | lines error '\n';
%token LATE;
all: lines LATE END
%%
int main() { ' }
