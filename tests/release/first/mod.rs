//! The release at commit cecfb337, which had open arenas alone.

mod commands;
mod server;

use crate::editors::vs_code_offers;
use crate::release::Release;

const RELEASE: Release = Release("first");

#[test]
fn the_vs_code_extension_keeps_its_settings_and_commands() {
    vs_code_offers(
        "maxStates server.path trace.server",
        "showDiagram showWitness exportDiagram newExample restartServer showLog",
    );
}
