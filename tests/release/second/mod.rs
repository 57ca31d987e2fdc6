//! The release at commit 64340b3e, which added closed arenas, assertions and gene networks.

mod commands;
mod server;

use crate::editors::{neovim_defines, vs_code_offers};
use crate::release::Release;

const RELEASE: Release = Release("second");

#[test]
fn the_editors_keep_their_commands() {
    vs_code_offers("", "showRun showAttractors import");
    neovim_defines(
        "ArenaClasses ArenaWitness ArenaShowRun ArenaAttractors ArenaImport ArenaRunLens \
         ArenaRestart ArenaBuildParser ArenaRunState ArenaRunChanged ArenaRunLoop ArenaRunFault",
    );
}
