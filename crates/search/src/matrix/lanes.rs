//! One value for each origin of a batch, laid out so that loops over them become vector code.

use wayweave_core::NANOS;

use super::Matrix;

/// Nanoseconds. They are whole and below 2⁵³, so floats hold them exactly, and every vector unit
/// can take the lesser of two floats.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Nanos(pub(super) [f64; Matrix::LANES]);

/// Whole seconds.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Seconds(pub(super) [i32; Matrix::LANES]);

impl Nanos {
    pub(super) const UNREACHED: Self = Self([f64::INFINITY; Matrix::LANES]);

    /// Lowers each lane to `time` after that of `from`, and tells whether any was lowered.
    #[inline(always)]
    pub(super) fn relax(&mut self, from: &Self, time: f64) -> bool {
        let old = *self;
        for (own, &other) in self.0.iter_mut().zip(&from.0) {
            *own = if *own < other + time { *own } else { other + time };
        }
        old.0.iter().zip(&self.0).fold(0, |bits, (old, new)| bits | (old.to_bits() ^ new.to_bits()))
            != 0
    }

    /// Rounded up. A quotient is off by far less than a nanosecond, and exact when it is whole.
    #[inline(always)]
    pub(super) fn seconds(&self) -> Seconds {
        // Adding 2⁵² leaves a whole float in the low bits; a cast would not become vector code.
        const WHOLE: f64 = (1_u64 << 52) as f64;
        let mut seconds = Seconds::UNREACHED;
        for (seconds, &nanos) in seconds.0.iter_mut().zip(&self.0) {
            let whole = (nanos / NANOS as f64).ceil();
            let whole = if whole < f64::from(*seconds) { whole } else { f64::from(*seconds) };
            *seconds = (whole + WHOLE).to_bits() as i32;
        }
        seconds
    }
}

impl Seconds {
    /// Far past any journey, yet safe to add to itself.
    pub(super) const NEVER: i32 = 1 << 29;
    pub(super) const UNREACHED: Self = Self([Self::NEVER; Matrix::LANES]);

    /// Lowers each lane to `time` after that of `from`, and tells whether any was lowered.
    #[inline(always)]
    pub(super) fn relax(&mut self, from: &Self, time: i32) -> bool {
        let old = *self;
        *self = Self(std::array::from_fn(|lane| (from.0[lane] + time).min(old.0[lane])));
        old.0.iter().zip(&self.0).fold(0, |bits, (old, new)| bits | (old ^ new)) != 0
    }

    #[inline(always)]
    pub(super) fn nanos(&self) -> Nanos {
        let mut nanos = Nanos::UNREACHED;
        for (nanos, &seconds) in nanos.0.iter_mut().zip(&self.0) {
            *nanos = if seconds < Self::NEVER { f64::from(seconds) * NANOS as f64 } else { *nanos };
        }
        nanos
    }
}
