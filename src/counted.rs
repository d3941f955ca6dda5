//! Counts in words.

/// A count and its noun, such as "1 edge" or "3,000 vertices".
pub fn counted(count: impl Into<u64>, noun: &str) -> String {
    let count = count.into();
    if count == 1 {
        return format!("1 {noun}");
    }
    let number = with_separators(count);
    match noun.strip_suffix("vertex") {
        Some(adjectives) => format!("{number} {adjectives}vertices"),
        None => format!("{number} {noun}s"),
    }
}

/// Such as "3,000".
pub fn with_separators(number: u64) -> String {
    if number < 1000 {
        return number.to_string();
    }
    format!("{},{:03}", with_separators(number / 1000), number % 1000)
}

#[cfg(test)]
mod tests {
    use super::counted;

    #[test]
    fn nouns_agree_and_thousands_are_set_apart() {
        assert_eq!(counted(0_u32, "edge"), "0 edges");
        assert_eq!(counted(1_u32, "vertex"), "1 vertex");
        assert_eq!(counted(1_002_030_u32, "vertex"), "1,002,030 vertices");
    }
}
