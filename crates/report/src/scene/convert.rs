//! Makes a PNG and a PDF from a figure's SVG.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, Tree};

use super::fallback::fonts_for;
use crate::Error;

/// PNG pixels for each SVG pixel.
const SCALE: u32 = 2;
const SVG_PIXELS_PER_INCH: f32 = 96.0;
const SVG_PIXELS_PER_METRE: u32 = 3780;

fn parse(svg: &str) -> Result<Tree, usvg::Error> {
    let options = usvg::Options {
        fontdb: fonts_for(svg).0,
        ..usvg::Options::default()
    };
    Tree::from_str(svg, &options)
}

pub(super) fn to_png(svg: &str) -> Result<Vec<u8>, Error> {
    let tree = parse(svg).map_err(|error| Error::Png(error.to_string()))?;
    let size = tree.size().to_int_size();
    let mut pixmap = Pixmap::new(size.width() * SCALE, size.height() * SCALE)
        .ok_or_else(|| Error::Png("it has no pixels".into()))?;
    let to_pixels = Transform::from_scale(SCALE as f32, SCALE as f32);
    resvg::render(&tree, to_pixels, &mut pixmap.as_mut());
    encode(&pixmap).map_err(|error| Error::Png(error.to_string()))
}

/// Unlike the pixmap's own encoder, this records the size in print, and leaves out the opacity.
fn encode(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    let density = SVG_PIXELS_PER_METRE * SCALE;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: density,
        yppu: density,
        unit: png::Unit::Meter,
    }));
    let pixels = pixmap.pixels().iter();
    let pixels: Vec<_> = pixels.map(|p| [p.red(), p.green(), p.blue()]).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    Ok(bytes)
}

pub(super) fn to_pdf(svg: &str) -> Result<Vec<u8>, Error> {
    // Letters become outlines: svg2pdf would embed fonts in another order on each run.
    let outlined = parse(svg).and_then(|tree| parse(&tree.to_string(&Default::default())));
    let tree = outlined.map_err(|error| Error::Pdf(error.to_string()))?;
    let page = svg2pdf::PageOptions {
        dpi: SVG_PIXELS_PER_INCH,
    };
    let pdf = svg2pdf::to_pdf(&tree, Default::default(), page);
    pdf.map(|pdf| with_sorted_resources(&pdf))
        .map_err(|error| Error::Pdf(error.to_string()))
}

/// svg2pdf lists resources in the order of a hash map, one a line as in `/gs0 5 0 R`. Their order
/// means nothing, and sorting them moves no object from its recorded offset.
fn with_sorted_resources(pdf: &[u8]) -> Vec<u8> {
    let is_resource = |line: &[u8]| {
        let is_named = matches!(line.trim_ascii_start(), [b'/', b'a'..=b'z', ..]);
        is_named && line.ends_with(b" 0 R\n")
    };
    let mut lines: Vec<&[u8]> = pdf.split_inclusive(|&byte| byte == b'\n').collect();
    for resources in lines.chunk_by_mut(|a, b| is_resource(a) && is_resource(b)) {
        resources.sort_unstable();
    }
    lines.concat()
}
