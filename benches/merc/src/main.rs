//! Prints the quotient of an Aldebaran file under strong bisimulation, as MERC finds it.

use std::fs::File;

use merc_lts::{read_aut, write_aut};
use merc_reduction::{Equivalence, reduce_lts};
use merc_utilities::{MercError, Timing};

fn main() -> Result<(), MercError> {
    let path = std::env::args_os().nth(1).ok_or("usage: merc-minimize FILE.aut")?;
    let system = read_aut(File::open(path)?)?;
    let quotient = reduce_lts(system, Equivalence::StrongBisim, false, &Timing::new());
    write_aut(&mut std::io::stdout().lock(), &quotient)
}
