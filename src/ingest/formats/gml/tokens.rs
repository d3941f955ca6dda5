//! GML's tokens: words, quoted strings and brackets.

use std::io::BufRead;

use crate::{
    error::{Error, Result},
    ingest::bytes::{
        cursor::{is_blank, is_comment, trim, words},
        tracked::Tracked,
    },
    support::memory,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    /// A key or a number.
    Word,
    Quoted,
    Open,
    Close,
    End,
}

pub struct Tokens<R> {
    input: Tracked<R>,
    text: Vec<u8>,
    /// Words that only no-break spaces parted, and so were read at once. The next is last.
    waiting_words: Vec<Vec<u8>>,
}

impl<R: BufRead> Tokens<R> {
    pub fn new(reader: R, lines_before: u64) -> Self {
        Self {
            input: Tracked::new(reader, lines_before),
            text: Vec::new(),
            waiting_words: Vec::new(),
        }
    }

    /// The latest token's text, without quotes.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The line on which the latest token starts.
    pub fn line(&self) -> u64 {
        self.input.token_line()
    }

    pub fn advance(&mut self) -> Result<Token> {
        loop {
            if let Some(word) = self.waiting_words.pop() {
                self.text = word;
                return Ok(Token::Word);
            }
            self.input.start_token();
            self.take_while(is_space)?;
            self.input.start_token();
            match self.input.fill_buf()?.first() {
                None => return Ok(Token::End),
                Some(b'[') => return self.take_bracket(Token::Open),
                Some(b']') => return self.take_bracket(Token::Close),
                Some(b'"') => return self.take_quoted(),
                Some(_) => self.take_while(|byte| !is_space(byte) && !b"[]\"".contains(&byte))?,
            }
            if is_comment(trim(&self.text)) {
                self.take_while(|byte| !matches!(byte, b'\n' | b'\r'))?;
            } else if self.text.is_ascii() {
                return Ok(Token::Word);
            } else {
                self.waiting_words = words(&self.text).map(<[u8]>::to_vec).collect();
                self.waiting_words.reverse();
            }
        }
    }

    fn take_bracket(&mut self, token: Token) -> Result<Token> {
        self.text.clear();
        self.text.push(self.input.fill_buf()?[0]);
        self.input.consume(1);
        Ok(token)
    }

    fn take_quoted(&mut self) -> Result<Token> {
        self.input.consume(1);
        self.take_while(|byte| byte != b'"')?;
        if self.input.fill_buf()?.is_empty() {
            let message = "a quote opens here and never closes; is the file cut off?";
            return Err(Error::at_line(self.line(), message));
        }
        self.input.consume(1);
        Ok(Token::Quoted)
    }

    /// Replaces the text with the next bytes, as far as they are `wanted`.
    #[inline]
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Result<()> {
        self.text.clear();
        loop {
            let bytes = self.input.fill_buf()?;
            let len = bytes.iter().take_while(|&&byte| wanted(byte)).count();
            let is_whole = len < bytes.len() || bytes.is_empty();
            memory::append(&mut self.text, &bytes[..len])?;
            self.input.consume(len);
            if is_whole {
                return Ok(());
            }
        }
    }
}

fn is_space(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b'\n' | b'\r')
}
