//! Recognises JSON with a lexer by logos and a parser by LALRPOP.

use logos::Logos;

lalrpop_util::lalrpop_mod!(json);

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex(r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
}

fn main() -> peers::Outcome {
    let text = std::fs::read_to_string(peers::file()?)?;
    let tokens = Token::lexer(&text)
        .spanned()
        .map(|(token, span)| Ok((span.start, token?, span.end)));
    json::ValueParser::new()
        .parse(tokens)
        .map_err(|error| format!("{error:?}").into())
}
