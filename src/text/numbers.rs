//! Numbers of states, which can have a million digits.

use std::fmt::Display;

use num_bigint::BigUint;

/// `1,234`
pub(crate) fn thousands(number: impl Display) -> String {
    let digits = number.to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// `55,296` if the number has at most `max_digits` digits, and else `3.6e9`.
pub(crate) fn magnitude(number: &BigUint, max_digits: u32) -> String {
    if *number < BigUint::from(10_u8).pow(max_digits) {
        return thousands(number);
    }
    let shift = number.bits().saturating_sub(u64::BITS.into());
    let leading = u64::try_from(number >> shift).unwrap_or(u64::MAX);
    let logarithm = (leading as f64).log10() + shift as f64 * std::f64::consts::LOG10_2;
    let (mantissa, exponent) = (10_f64.powf(logarithm.fract()), logarithm.trunc());
    if mantissa < 9.95 {
        format!("{mantissa:.1}e{exponent}")
    } else {
        format!("1.0e{}", exponent + 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_numbers_are_rounded() {
        let shown =
            [55_296, 3_623_878_656, 1_000_000, 9_990_000_u64].map(|n| magnitude(&n.into(), 6));
        assert_eq!(shown, ["55,296", "3.6e9", "1.0e6", "1.0e7"]);
        assert_eq!(magnitude(&BigUint::from(2_u8).pow(1_000_000), 6), "9.9e301029");
    }
}
