//! A supply as whole tokens for each frame, so that what passes here passes `gtbr check` too.

use gtbr_core::Regulator;
use gtbr_core::limits::Grouped;
use gtbr_distortion::limits::TOKENS;
use gtbr_distortion::{Bucket, Ladder};
use gtbr_traffic::{Rate, Shaper, Size, SizeUnit, SlotBucket};

use super::fraction::Fraction;
use super::question::Topic;
use super::supply::{Supply, Timed};
use super::video::Video;
use crate::Failure;
use crate::traffic::allowance::Allowance;

const NANOSECONDS: u128 = 1_000_000_000;

pub(super) struct Tokens {
    pub(super) bucket: Bucket,
    /// The tokens that one unit of size costs. It is above 1 where a rate is not whole.
    pub(super) price: u64,
    /// What arrives with each frame, if the bucket neither started afresh nor overflowed first.
    arriving: Vec<u64>,
    /// For a bucket that fills all the time, how much larger its burst is than its depth.
    headroom: Option<u64>,
    /// The device that they stand for, which may have further rules.
    pub(super) shaper: Option<Shaper>,
    pub(super) description: String,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

/// Makes [`Tokens`] for one video.
pub(super) struct Mint<'a> {
    pub(super) video: &'a Video,
    pub(super) frame_time: Option<(u64, u64)>,
}

impl Mint<'_> {
    pub(super) fn tokens(&self, supply: Supply) -> Result<Tokens, Failure> {
        match supply {
            Supply::Bytes { rate, depth, start } => {
                let mut bucket = SlotBucket::default();
                bucket.rate = rate.as_deref().map(Rate::parse).transpose()?;
                bucket.depth = depth.as_deref().map(Size::parse).transpose()?;
                bucket.initial = start;
                self.steady(&bucket)
            }
            Supply::Timed(timed) => self.timed(timed),
            Supply::Shaper(text) => self.shaper(text.read()?),
            Supply::Regulator(Allowance::Steady(steady)) => self.steady(&steady.bucket()?),
            Supply::Regulator(Allowance::Listed { regulator, is_in_tokens, warnings }) => {
                let bits =
                    if is_in_tokens { regulator.token_bits().into() } else { self.unit_bits() };
                Ok(Tokens { warnings, ..self.listed(&regulator, bits)? })
            }
        }
    }

    /// A fraction of a token waits until it is whole.
    fn steady(&self, steady: &SlotBucket) -> Result<Tokens, Failure> {
        let frames = self.video.frames();
        let block = match steady.block {
            Some(0) => return Err(gtbr_core::Error::NoSlots.into()),
            block => block.unwrap_or(u64::MAX).min(frames as u64) as usize,
        };
        let token = Fraction::new(steady.token_bits.unwrap_or(self.unit_bits()), self.unit_bits());
        let in_units = |bits: Option<(u64, u64)>, number: (u64, u64)| match bits {
            Some(bits) => Fraction::from(bits).times(Fraction::new(1, self.unit_bits())),
            None => Fraction::from(number).times(token),
        };
        let order = self.video.by_size();
        let middle = &self.video.encodings[order[(order.len() - 1) / 2]];
        let sizes = || middle.rows.iter().map(|row| row.size);
        let mut notes = Vec::new();

        let rate = match &steady.rate {
            Some(rate) if rate.has_unit() => {
                in_units(rate.bits_per_second(), rate.number())?.times(self.frame_time()?)?
            }
            Some(rate) => in_units(None, rate.number())?,
            None => {
                notes.push(format!("No rate was given, so it is the mean of “{}”.", middle.name));
                Fraction::new(sizes().sum::<u64>().div_ceil(middle.rows.len() as u64), 1)
            }
        };
        let earned = |frames: usize| rate.of(frames as u64);
        TOKENS.check(earned(frames))?;
        let increments = (0..block).map(|slot| (earned(slot + 1) - earned(slot)) as u64);
        let arriving: Vec<_> = increments.cycle().take(frames).collect();

        let depth = match &steady.depth {
            Some(depth) => whole(in_units(depth.bits(), depth.number())?.of(1))?,
            None => {
                notes.push(format!(
                    "No depth was given, so it is the least that passes “{}”.",
                    middle.name
                ));
                let debts = sizes().zip(&arriving).scan(0, |debt: &mut u64, (size, &arriving)| {
                    *debt = (*debt + size).saturating_sub(arriving);
                    Some(*debt)
                });
                debts.max().unwrap_or(0)
            }
        };
        let start = steady.initial.map_or(Ok(depth), |start| whole(token.of(start)))?;
        let unit = self.video.unit.name();
        let description = format!(
            "{rate} {unit} a frame, a depth of {} {unit}, {}",
            Grouped(depth),
            starting(start, depth)
        );
        Ok(Tokens {
            notes,
            ..Tokens::in_blocks(arriving, &vec![depth; block - 1], start, description)?
        })
    }

    fn listed(&self, regulator: &Regulator, token_bits: u64) -> Result<Tokens, Failure> {
        let Fraction { over: worth, under: price } = Fraction::new(token_bits, self.unit_bits());
        let scaled = |&tokens: &u64| whole(u128::from(tokens) * u128::from(worth));
        let arriving = regulator.increments().iter().cycle().take(self.video.frames());
        let tokens = Tokens::in_blocks(
            arriving.map(scaled).collect::<Result<_, _>>()?,
            &regulator.depths().iter().map(scaled).collect::<Result<Vec<_>, _>>()?,
            scaled(&regulator.initial_tokens())?,
            "the regulator's increments and depths".into(),
        );
        Ok(Tokens { price, ..tokens? })
    }

    fn shaper(&self, shaper: Shaper) -> Result<Tokens, Failure> {
        let (per_second, burst) = (shaper.rate_bytes_per_second, shaper.burst_bytes);
        let tokens = self.timed(Timed { per_second, burst, start: burst })?;
        Ok(Tokens { warnings: shaper.warnings.clone(), shaper: Some(shaper), ..tokens })
    }

    /// A frame finds at most the burst, so the depth is the burst less one frame's tokens.
    fn timed(&self, Timed { per_second, burst, start }: Timed) -> Result<Tokens, Failure> {
        let (frame_time, byte) = (self.frame_time()?, Fraction::new(8, self.unit_bits()));
        let Fraction { over: rate, under: price } =
            Fraction::new(per_second, 1).times(byte)?.times(frame_time)?;
        let scaled = |bytes: u64| whole(byte.of(bytes).saturating_mul(price.into()));
        // A check rounds each frame's time to a nanosecond, which must not make the plan fail.
        let is_exact = NANOSECONDS.is_multiple_of(frame_time.under.into());
        let margin = if is_exact { 0 } else { scaled(per_second)?.div_ceil(NANOSECONDS as u64) };
        let most = scaled(burst)?.saturating_sub(margin);

        let (frames, increment) = (self.video.frames(), rate.min(most));
        let mut increments = vec![increment; frames];
        increments[0] = scaled(start)?.min(most);
        let bucket = Bucket::new(increments, vec![most - increment; frames - 1], 0)?;
        let description = format!(
            "{} bytes a second, a burst of {} bytes, {}, at {} frames a second",
            Grouped(per_second),
            Grouped(burst),
            starting(start, burst),
            Fraction::new(frame_time.under, frame_time.over),
        );
        let headroom = Some(rate.saturating_add(margin));
        Ok(Tokens { headroom, ..Tokens::new(bucket, price, vec![rate; frames], description) })
    }

    fn unit_bits(&self) -> u64 {
        if self.video.unit == SizeUnit::Bits { 1 } else { 8 }
    }

    fn frame_time(&self) -> Result<Fraction, Failure> {
        let sentence = "The bucket's rate is for each second, and the files do not say how many \
            frames that is. Give the frame rate.";
        self.frame_time.map(Fraction::from).ok_or_else(|| Topic::FrameRate.ask(sentence))
    }
}

impl Tokens {
    fn new(bucket: Bucket, price: u64, arriving: Vec<u64>, description: String) -> Self {
        let (notes, warnings) = (Vec::new(), Vec::new());
        Self { bucket, price, arriving, headroom: None, shaper: None, description, notes, warnings }
    }

    /// A bucket that goes back to its `start` whenever its `depths` have run out.
    fn in_blocks(
        arriving: Vec<u64>,
        depths: &[u64],
        start: u64,
        mut description: String,
    ) -> Result<Self, Failure> {
        let (block, mut increments) = (depths.len() + 1, arriving.clone());
        increments.iter_mut().step_by(block).skip(1).for_each(|increment| *increment += start);
        let depths = depths.iter().copied().chain([0]).cycle().take(arriving.len() - 1);
        if block < arriving.len() {
            description += &format!(", afresh every {} frames", Grouped(block as u64));
        }
        Ok(Self::new(Bucket::new(increments, depths.collect(), start)?, 1, arriving, description))
    }

    /// Whether the tokens are whole units of size in the paper's slots, which could be shared anew.
    pub(super) fn is_the_papers(&self) -> bool {
        self.price == 1 && self.headroom.is_none()
    }

    /// The least depth or burst with which some plan passes, and a sentence that says so.
    pub(super) fn remedy(&self, ladder: &Ladder, video: &Video) -> Result<(u64, String), Failure> {
        let unhindered = Bucket::new(self.arriving.clone(), self.bucket.depths().to_vec(), 0)?;
        let (name, least) = match (ladder.least_depth(&unhindered)?, self.headroom) {
            (depth, None) => ("depth", depth.div_ceil(self.price)),
            (depth @ 1.., Some(headroom)) => ("burst", (depth + headroom).div_ceil(self.price)),
            // The bucket is full again for every frame, and only has to hold the largest.
            (0, Some(headroom)) => {
                let largest = ladder.chunks().filter_map(|frames| {
                    let rows = video.encodings.iter().map(|it| &it.rows[frames.clone()]);
                    rows.filter_map(|rows| rows.iter().map(|row| row.size).max()).min()
                });
                let margin = (headroom - self.arriving[0]).div_ceil(self.price);
                ("burst", largest.max().unwrap_or(0) + margin)
            }
        };
        let (size, unit) = (Grouped(least), video.unit.name());
        Ok((
            least,
            format!(
                "At this rate, the least {name} that would do is {size} {unit}, starting full."
            ),
        ))
    }
}

fn starting(start: u64, full: u64) -> String {
    match start {
        _ if start == full => "starting full".into(),
        0 => "starting empty".into(),
        _ => format!("starting with {}", Grouped(start)),
    }
}

fn whole(tokens: u128) -> Result<u64, Failure> {
    TOKENS.check(tokens)?;
    Ok(tokens as u64)
}
