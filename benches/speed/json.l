%option noyywrap nounput noinput never-interactive
%{
#include "json.tab.h"
%}
%%
\"([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*\"  return STRING;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?          return NUMBER;
true        return TRUE;
false       return FALSE;
null        return NIL;
[][{}:,]    return yytext[0];
[ \t\r\n]+  ;
.           return STRAY;
