//! One time for each departure of a batch, laid out so that loops over them become vector code.

use wayweave_core::{Nanos, Seconds};

/// How many departures go together.
pub(super) const LANES: usize = 32;

/// One departure of a batch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lane(pub(super) usize);

impl Lane {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..LANES).map(Self)
    }
}

/// What goes along with each time. A plain matrix has `()`, which costs nothing.
pub(super) trait Tags: Copy {
    /// The tags of times that nothing has led to.
    const NONE: Self;

    fn all(tag: u32) -> Self;

    /// Takes the tag of one lane from `other`, if `is_taken`.
    fn take(&mut self, lane: usize, other: &Self, is_taken: bool);

    fn traced(&self) -> Option<&Traced>;
}

impl Tags for () {
    const NONE: Self = ();

    #[inline(always)]
    fn all(_: u32) -> Self {}

    #[inline(always)]
    fn take(&mut self, _: usize, _: &Self, _: bool) {}

    #[inline(always)]
    fn traced(&self) -> Option<&Traced> {
        None
    }
}

/// For each lane, the event of the trail with which its present leg began.
#[derive(Clone, Copy, Debug)]
pub(super) struct Traced(pub(super) [u32; LANES]);

impl Tags for Traced {
    const NONE: Self = Self([u32::MAX; LANES]);

    #[inline(always)]
    fn all(tag: u32) -> Self {
        Self([tag; LANES])
    }

    #[inline(always)]
    fn take(&mut self, lane: usize, other: &Self, is_taken: bool) {
        let mask = u32::from(is_taken).wrapping_neg();
        self.0[lane] ^= (self.0[lane] ^ other.0[lane]) & mask;
    }

    #[inline(always)]
    fn traced(&self) -> Option<&Traced> {
        Some(self)
    }
}

/// Nanoseconds for each lane. They are whole and below 2⁵³, so floats hold them exactly, and unlike
/// 64-bit integers, every vector unit can take the lesser of two floats.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct NanoLanes<T = ()> {
    times: [f64; LANES],
    pub(super) tags: T,
}

/// Whole seconds for each lane.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct SecondLanes<T = ()> {
    times: [i32; LANES],
    pub(super) tags: T,
}

impl<T: Tags> NanoLanes<T> {
    pub(super) const UNREACHED: Self = Self { times: [f64::INFINITY; LANES], tags: T::NONE };

    pub(super) fn all(time: Nanos) -> Self {
        Self { times: [time.0 as f64; LANES], tags: T::NONE }
    }

    /// The time of one lane, if it is at most `latest`.
    #[inline]
    pub(super) fn get(&self, lane: Lane, latest: Nanos) -> Option<Nanos> {
        (self.times[lane.0] <= latest.0 as f64).then(|| Nanos(self.times[lane.0] as i64))
    }

    /// The earliest of all lanes.
    #[inline(always)]
    pub(super) fn min(&self) -> f64 {
        // Floats with no sign are in the order of their bits, and a minimum of integers becomes vector code.
        f64::from_bits(
            self.times.iter().fold(i64::MAX, |least, it| least.min(it.to_bits() as i64)) as u64
        )
    }

    /// Lowers one lane to `time`, and leaves its tag.
    #[inline]
    pub(super) fn lower(&mut self, lane: Lane, time: Nanos) {
        self.times[lane.0] = self.times[lane.0].min(time.0 as f64);
    }

    /// The same without the times after `latest`.
    #[inline(always)]
    pub(super) fn within(&self, latest: Nanos) -> Self {
        let mut kept = *self;
        for time in &mut kept.times {
            *time = if *time <= latest.0 as f64 { *time } else { f64::INFINITY };
        }
        kept
    }

    /// Lowers each lane to `nanos` after that of `from`, and tells whether any was lowered.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "this form is known to become vector code")]
    pub(super) fn relax(&mut self, from: &Self, nanos: f64) -> bool {
        let (Self { mut times, mut tags }, mut gained) = (*self, 0);
        for lane in 0..LANES {
            let new = from.times[lane] + nanos;
            let least = if new < times[lane] { new } else { times[lane] };
            tags.take(lane, &from.tags, new < times[lane]);
            gained |= least.to_bits() ^ times[lane].to_bits();
            times[lane] = least;
        }
        *self = Self { times, tags };
        gained != 0
    }

    /// Each lane's time since that of `starts`.
    #[inline(always)]
    pub(super) fn since(&self, starts: &NanoLanes) -> Self {
        let mut since = *self;
        for (own, start) in since.times.iter_mut().zip(&starts.times) {
            *own -= start;
        }
        since
    }

    /// Each lane `later` on, and rounded up. A quotient is off by far less than a nanosecond, and is exact when it is whole.
    #[inline(always)]
    pub(super) fn ceil_seconds(&self, later: Nanos) -> SecondLanes<T> {
        // Adding 2⁵² leaves a whole float in the low bits. A cast would not become vector code.
        const WHOLE: f64 = (1_u64 << 52) as f64;
        let mut seconds = SecondLanes::<T>::UNREACHED.tagged(self.tags);
        for (seconds, &nanos) in seconds.times.iter_mut().zip(&self.times) {
            let whole = ((nanos + later.0 as f64) / Nanos::SECOND.0 as f64).ceil();
            let whole = if whole < f64::from(*seconds) { whole } else { f64::from(*seconds) };
            *seconds = (whole + WHOLE).to_bits() as i32;
        }
        seconds
    }
}

impl<T: Tags> SecondLanes<T> {
    pub(super) const UNREACHED: Self = Self { times: [Seconds::NEVER.0; LANES], tags: T::NONE };

    pub(super) fn all(time: Seconds) -> Self {
        Self { times: [time.0; LANES], tags: T::NONE }
    }

    /// The same times with other tags.
    #[inline(always)]
    pub(super) fn tagged<U>(&self, tags: U) -> SecondLanes<U> {
        SecondLanes { times: self.times, tags }
    }

    #[inline]
    pub(super) fn get(&self, lane: Lane) -> Seconds {
        Seconds(self.times[lane.0])
    }

    #[inline]
    pub(super) fn set(&mut self, lane: Lane, time: Seconds) {
        self.times[lane.0] = time.0;
    }

    /// The earliest of all lanes.
    #[inline(always)]
    pub(super) fn min(&self) -> Seconds {
        Seconds(self.times.iter().fold(Seconds::NEVER.0, |a, &b| a.min(b)))
    }

    /// The seconds of each lane, with `otherwise` for those after `latest`.
    #[inline(always)]
    pub(super) fn up_to(&self, latest: Seconds, otherwise: u32) -> [u32; LANES] {
        self.times.map(|time| if time <= latest.0 { time as u32 } else { otherwise })
    }

    /// Lowers each lane to `time` after that of `from`, and tells whether any was lowered.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "this form is known to become vector code")]
    pub(super) fn relax(&mut self, from: &Self, time: Seconds) -> bool {
        let (Self { mut times, mut tags }, mut gained) = (*self, 0);
        for lane in 0..LANES {
            let least = times[lane].min(from.times[lane] + time.0);
            tags.take(lane, &from.tags, least < times[lane]);
            gained |= least ^ times[lane];
            times[lane] = least;
        }
        *self = Self { times, tags };
        gained != 0
    }

    #[inline(always)]
    pub(super) fn nanos(&self) -> NanoLanes<T> {
        let mut nanos = NanoLanes { tags: self.tags, ..NanoLanes::UNREACHED };
        for (nanos, &seconds) in nanos.times.iter_mut().zip(&self.times) {
            *nanos = if seconds < Seconds::NEVER.0 {
                f64::from(seconds) * Nanos::SECOND.0 as f64
            } else {
                *nanos
            };
        }
        nanos
    }
}

/// Who is aboard a run. A lane is 0 if aboard and [`Seconds::NEVER`] if not, so that adding a time
/// to it gives the lane's arrival.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aboard<T>(pub(super) SecondLanes<T>);

/// What happens as a run leaves a stop.
pub(super) struct PickUp {
    pub(super) has_anybody_boarded: bool,
    /// Whether somebody who is not aboard has been ready, here or earlier, in time to be of use.
    pub(super) is_anybody_left: bool,
}

impl<T: Tags> Aboard<T> {
    pub(super) const NOBODY: Self = Self(SecondLanes::UNREACHED);

    /// Lets those get on who are `ready` by the time that the run `leaves`, and gives them `tags`. It
    /// keeps in `waiting` the earliest time at which each of the others has been ready. Only times up
    /// to `limit` are of use.
    #[inline(always)]
    pub(super) fn pick_up(
        &mut self,
        ready: &SecondLanes<T>,
        leaves: Seconds,
        tags: &T,
        waiting: &mut SecondLanes,
        limit: Seconds,
    ) -> PickUp {
        let (SecondLanes { times: mut aboard, tags: mut own }, mut since) = (self.0, waiting.times);
        let (mut boarded, mut left) = (0, 0);
        for lane in 0..LANES {
            let now = if ready.times[lane] <= leaves.0 { 0 } else { aboard[lane] };
            own.take(lane, tags, now < aboard[lane]);
            boarded |= now ^ aboard[lane];
            aboard[lane] = now;
            since[lane] = since[lane].min(ready.times[lane]).max(Seconds::NEVER.0 - aboard[lane]);
            left |= since[lane].min(limit.0 + 1) ^ (limit.0 + 1);
        }
        (self.0, waiting.times) = (SecondLanes { times: aboard, tags: own }, since);
        PickUp { has_anybody_boarded: boarded != 0, is_anybody_left: left != 0 }
    }
}
