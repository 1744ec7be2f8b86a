//! Fits PSB_PG on one thread to a network given as JSON on standard input, and writes as JSON
//! what it reached and when each iteration ended. `benchmarks/timed_fit.py` drives it.

use std::error::Error;
use std::io;
use std::ops::ControlFlow;
use std::time::Instant;

use ndarray::{Array2, ArrayView2};
use psbpg_model::Isa;
use psbpg_model::psb_pg::Params;
use psbpg_network::{AttributeId, Merge, Network, NetworkBuilder, NodeId, Progress};
use rayon::ThreadPoolBuilder;
use serde_json::{Value, from_value, json};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let mut request: Value = serde_json::from_reader(io::stdin().lock())?;
    let network = network(&mut request)?;
    let simd: Option<String> = from_value(request["simd"].take())?;
    let simd = simd.map_or(Some(Isa::fastest()), |name| Isa::named(&name));
    let simd = simd.ok_or("this processor lacks those instructions")?;
    let params = Params::new(from_value(request["communities"].take())?)
        .max_iterations(from_value(request["max_iterations"].take())?)
        .tolerance(from_value(request["tolerance"].take())?)
        .accelerate(from_value(request["accelerate"].take())?)
        .seed(from_value(request["seed"].take())?)
        .simd(simd);
    let params = start(params, request["start"].take())?;

    ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let mut moments = Vec::new();
    let began = Instant::now();
    let fit = params.fit_observed(&network, &mut |_: Progress| {
        moments.push(began.elapsed().as_secs_f64());
        ControlFlow::Continue(())
    })?;
    let (pilot, climb) = moments.split_at(moments.len() - fit.iterations());
    let answer = json!({
        "simd": simd.to_string(),
        "pilot_seconds": pilot.last().unwrap_or(&0.0),
        "seconds": climb,
        "trace": fit.trace(),
        "d": rows(fit.d()),
        "theta": rows(fit.theta()),
        "phi": rows(fit.phi()),
    });
    let out = io::BufWriter::new(io::stdout().lock());
    Ok(serde_json::to_writer(out, &answer)?)
}

fn network(request: &mut Value) -> Result<Network> {
    let mut builder = NetworkBuilder::new(Merge::Largest);
    builder.ensure_nodes(from_value(request["nodes"].take())?)?;
    builder.ensure_attributes(from_value(request["attributes"].take())?)?;
    for (i, j) in from_value::<Vec<(u32, u32)>>(request["links"].take())? {
        builder.add_link(NodeId(i), NodeId(j), 1.0)?;
    }
    for (i, k) in from_value::<Vec<(u32, u32)>>(request["held"].take())? {
        builder.add_attribute(NodeId(i), AttributeId(k), 1.0)?;
    }
    Ok(builder.build())
}

fn start(params: Params, given: Value) -> Result<Params> {
    let Some([d, theta, phi]) = from_value::<Option<[Vec<Vec<f64>>; 3]>>(given)? else {
        return Ok(params);
    };
    let matrix = |rows: Vec<Vec<f64>>| {
        let shape = (rows.len(), rows.first().map_or(0, Vec::len));
        Array2::from_shape_vec(shape, rows.concat())
    };
    Ok(params.start_parameters([matrix(d)?, matrix(theta)?, matrix(phi)?]))
}

fn rows(matrix: ArrayView2<'_, f64>) -> Vec<Vec<f64>> {
    matrix.outer_iter().map(|row| row.to_vec()).collect()
}
