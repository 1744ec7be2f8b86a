//! One run of a program, from a network to its communities.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context as _, Result, anyhow};
use psbpg::methods::Inputs;
use psbpg::{Context, Found, Method};
use psbpg_network::Network;

use super::arguments::Placeholder;
use super::disguise::Disguise;
use super::keys::Program;
use super::process::Workspace;
use super::{answer, inputs, npz};

const ANSWER: &str = "communities.csv";

type Writer = fn(&mut BufWriter<File>, &Disguise<'_>) -> io::Result<()>;

const INPUTS: [(Placeholder, &str, Writer); 5] = [
    (Placeholder::Pairs, "pairs.csv", |out, disguise| {
        inputs::pairs(out, disguise)
    }),
    (Placeholder::Links, "links.csv", |out, disguise| {
        inputs::links(out, disguise)
    }),
    (
        Placeholder::Attributes,
        "attributes.csv",
        |out, disguise| inputs::attributes(out, disguise),
    ),
    (Placeholder::Nodes, "nodes.csv", |out, disguise| {
        inputs::nodes(out, disguise)
    }),
    (Placeholder::Npz, "network.npz", |out, disguise| {
        npz::write(out, disguise)
    }),
];

/// A program as a method. Its answer has the seconds of the program alone.
pub(crate) struct ProgramRun<'a> {
    pub(crate) program: Program,
    pub(crate) inputs: Inputs,
    /// The folder that it runs in.
    pub(crate) base: &'a Path,
    /// What `{communities}` stands for, if the command has it.
    pub(crate) count: Option<usize>,
    pub(crate) timeout: Option<f64>,
    /// What `{seed}` stands for.
    pub(crate) seed: u32,
}

impl Method for ProgramRun<'_> {
    fn name(&self) -> &str {
        "command"
    }

    fn uses_signs(&self) -> bool {
        let arguments = self.program.arguments();
        arguments.uses(Placeholder::Links) || arguments.uses(Placeholder::Npz)
    }

    fn find(&self, network: &Network, context: &mut Context<'_>) -> Result<Found, psbpg::Error> {
        run(self, network, context)
            .map_err(|error| psbpg::Error::Other(format!("{error:#}").into()))
    }
}

fn run(run: &ProgramRun<'_>, network: &Network, context: &mut Context<'_>) -> Result<Found> {
    let (arguments, network) = (run.program.arguments(), &run.inputs.visible(network));
    let (disguise, workspace) = (Disguise::new(network, context.seed()), Workspace::new()?);
    for (_, name, write) in INPUTS.iter().filter(|(input, ..)| arguments.uses(*input)) {
        let written = File::create(workspace.path(name)).and_then(|file| {
            let mut out = BufWriter::new(file);
            write(&mut out, &disguise)?;
            out.flush()
        });
        written.with_context(|| format!("cannot write {name}; set TMPDIR to a place with room"))?;
    }
    let words = arguments.filled(|placeholder| match placeholder {
        Placeholder::Communities => run.count.unwrap_or_default().to_string().into(),
        Placeholder::Seed => run.seed.to_string().into(),
        Placeholder::Directed => network.arcs().is_some().to_string().into(),
        file => {
            let input = INPUTS.iter().find(|(input, ..)| *input == file);
            workspace
                .path(input.map_or(ANSWER, |(_, name, _)| name))
                .into()
        }
    });
    let outcome = (workspace.run(&words, run.base, run.timeout)).and_then(|seconds| {
        let cover = answer::read(&workspace.path(ANSWER), &disguise.nodes.originals)?;
        let mut found = Found::new(cover);
        found.seconds = Some(seconds);
        Ok(found)
    });
    outcome.map_err(|error| match workspace.last_errors() {
        Ok(lines) if !lines.is_empty() => {
            anyhow!(
                "{error:#}. Its standard error ends:\n    {}",
                lines.join("\n    ")
            )
        }
        _ => error,
    })
}
