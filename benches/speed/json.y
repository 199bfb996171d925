%{
#include <stdio.h>
extern FILE *yyin;
int yylex(void);
static void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}
%token STRING NUMBER TRUE FALSE NIL STRAY
%%
value: STRING | NUMBER | TRUE | FALSE | NIL | '{' '}' | '{' members '}' | '[' ']' | '[' items ']';
members: STRING ':' value | members ',' STRING ':' value;
items: value | items ',' value;
%%
int main(int count, char **args) {
    yyin = count > 1 ? fopen(args[1], "rb") : NULL;
    return yyin ? yyparse() : 2;
}
