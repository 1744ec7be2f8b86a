//! Colours, and the palettes of every figure.

use std::fmt;

/// A colour of a figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour {
    pub(crate) rgb: [u8; 3],
    pub(crate) opacity: f64,
}

/// Six of Okabe and Ito's colours, then darker ones that stay apart from them in lightness.
const CATEGORIES: [u32; 10] = [
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x999933, 0x882255, 0x332288,
    0x5C3A12,
];

/// From pale to dark, so that order survives colour blindness and grey print.
const RAMP: [u32; 6] = [0xFBFCEF, 0xCBE8C0, 0x6FC3BC, 0x2A8FBB, 0x25509E, 0x0D1B55];

/// As the ramp, but each shows as a line on white.
const ORDERED: [u32; 5] = [0xE8A820, 0x5DB04B, 0x1E9490, 0x39589C, 0x440154];

/// From below 0 to above it.
const SIGNED: [u32; 5] = [0x8C3400, 0xEDA162, 0xFAFAF7, 0x74B0D9, 0x08407F];

impl Colour {
    pub(crate) const WHITE: Self = Self::hex(0xFFFFFF);
    pub(crate) const INK: Self = Self::hex(0x1F2328);
    pub(crate) const MUTED: Self = Self::hex(0x6A7078);
    pub(crate) const FAINT: Self = Self::hex(0xB4B9C0);
    pub(crate) const NEGATIVE: Self = Self::hex(0xB2182B);
    pub(crate) const GRID: Self = Self::hex(0xE6E8EB);

    /// How many colours there are before [`category`](Self::category) starts again.
    pub(crate) const CATEGORY_COUNT: usize = CATEGORIES.len();

    const fn hex(value: u32) -> Self {
        let [_, red, green, blue] = value.to_be_bytes();
        Self {
            rgb: [red, green, blue],
            opacity: 1.0,
        }
    }

    /// A colour as CSS writes it, such as `#0072b2` or `teal`.
    pub fn parse(text: &str) -> Option<Self> {
        let svgtypes::Color {
            red,
            green,
            blue,
            alpha,
        } = text.parse().ok()?;
        Some(Self {
            rgb: [red, green, blue],
            opacity: f64::from(alpha) / 255.0,
        })
    }

    /// One of ten colours that have no order.
    pub fn category(index: usize) -> Self {
        Self::hex(CATEGORIES[index % Self::CATEGORY_COUNT])
    }

    /// The colour of a community: the ten categories, then the same in a lighter shade, and again.
    pub(crate) fn community(index: usize) -> Self {
        let is_light = index / Self::CATEGORY_COUNT % 2 == 1;
        Self::category(index).mix(Self::WHITE, if is_light { 0.45 } else { 0.0 })
    }

    /// The colour of a line that is `share` of the way through an order, from light to dark.
    pub fn ordered(share: f64) -> Self {
        Self::along(&ORDERED, share)
    }

    /// A variant of this colour, from light at 0 to dark at 1.
    pub fn shade(self, share: f64) -> Self {
        match share - 0.5 {
            lighter @ ..0.0 => self.mix(Self::WHITE, -lighter),
            darker => self.mix(Self::hex(0), 1.1 * darker),
        }
    }

    /// The colour of a magnitude from 0 to 1.
    pub(crate) fn ramp(share: f64) -> Self {
        Self::along(&RAMP, share)
    }

    /// The colour of a difference, with none at ½.
    pub(crate) fn signed(share: f64) -> Self {
        Self::along(&SIGNED, share)
    }

    fn along(stops: &[u32], share: f64) -> Self {
        let position = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let below = (position as usize).min(stops.len() - 2);
        Self::hex(stops[below]).mix(Self::hex(stops[below + 1]), position - below as f64)
    }

    /// The colour of text that can be read on this one.
    pub(crate) fn ink(self) -> Self {
        let [red, green, blue] = self.rgb.map(f64::from);
        if 0.3 * red + 0.59 * green + 0.11 * blue < 130.0 {
            Self::WHITE
        } else {
            Self::INK
        }
    }

    /// The colour `share` of the way to `other`.
    pub(crate) fn mix(self, other: Self, share: f64) -> Self {
        let rgb = std::array::from_fn(|channel| {
            let (from, to) = (f64::from(self.rgb[channel]), f64::from(other.rgb[channel]));
            (from + share * (to - from)).round() as u8
        });
        Self { rgb, ..self }
    }

    pub(crate) fn with_opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }
}

/// The colour as `#rrggbb`, without its opacity.
impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.rgb;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
