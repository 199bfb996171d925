%{
#include "g.h"
%}
%option caseless
%x STR
D [0-9]
L [[:alpha:]_é]|\x41
%%
{D}+("."{D}{1,3})? { yylval = atoi(yytext); return NUM; }
{L}({L}|{D})* return yy::parser::make_ID(yytext);
"+" |
\n return *yytext;
[ \t]* /* nothing */
"/*" comment();
<STR,INITIAL>{
  \" { BEGIN(0); }
  (?i:x)[^]a-c] return '+';
}
<<EOF>> return 0;
. return ID;
%%
int main() {}
