//! The number by which a preprocessor has divided a file's count.

use num_bigint::BigUint;
use verdict_cnf::dimacs::Factor;

use crate::Error;
use crate::scope::MAX_UNUSED;

/// The product of the factors. It may have as many bits as the variables in no clause may add to a count.
pub fn multiplier(factors: &[Factor]) -> Result<BigUint, Error> {
    let mut product = BigUint::from(1_u8);
    for Factor { base, exponent } in factors {
        // A decimal digit holds over three bits, and the limit must come before the work of reading them.
        let is_readable = 3 * base.len() as u64 <= MAX_UNUSED;
        let base: BigUint =
            is_readable.then(|| base.parse().ok()).flatten().ok_or(Error::MultiplierTooLarge)?;
        if product.bits() - 1 + base.bits().saturating_sub(1) * u64::from(*exponent) > MAX_UNUSED {
            return Err(Error::MultiplierTooLarge);
        }
        product *= base.pow(*exponent);
        if product == BigUint::ZERO {
            break;
        }
    }
    Ok(product)
}
