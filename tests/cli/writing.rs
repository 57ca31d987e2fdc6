//! A file is replaced whole or not at all.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::folder::Folder;

const WRITERS: [&str; 2] = ["fmt", "minimize --write"];

/// A model of more than 1 KiB that both writers change.
fn untidy(folder: &Folder) -> String {
    let text = folder.read("ecoli.arena").replace("machine CRP", "machine  CRP");
    folder.write("models/a.arena", &text);
    text
}

#[test]
fn permissions_and_symbolic_links_stay() {
    for writer in WRITERS {
        let folder = Folder::new();
        let original = untidy(&folder);
        fs::set_permissions(folder.path("models/a.arena"), Permissions::from_mode(0o654)).unwrap();
        symlink("models/a.arena", folder.path("link.arena")).unwrap();
        folder.run(&format!("{writer} link.arena")).ok();
        assert!(folder.path("link.arena").is_symlink());
        assert_ne!(folder.read("models/a.arena"), original);
        assert_eq!(folder.path("models/a.arena").metadata().unwrap().mode() & 0o777, 0o654);
    }
}

#[test]
fn a_read_only_file_is_refused_and_an_unchanged_one_is_not_touched() {
    for writer in WRITERS {
        let folder = Folder::new();
        let original = untidy(&folder);
        fs::set_permissions(folder.path("models/a.arena"), Permissions::from_mode(0o444)).unwrap();
        folder.run(&format!("{writer} models/a.arena")).refuses(2, "read-only");
        assert_eq!(folder.read("models/a.arena"), original);

        let inode = || folder.path("norm.arena").metadata().unwrap().ino();
        folder.run("fmt norm.arena").ok();
        let before = inode();
        folder.run(&format!("{writer} norm.arena")).ok();
        assert_eq!(inode(), before);
    }
}

/// A limit on the size of files stops the write after 1 KiB: with an error, as a full disk does,
/// if its signal is ignored, and otherwise by killing the process.
#[test]
fn the_original_survives_a_failed_write_and_a_kill_during_the_write() {
    for writer in WRITERS {
        let folder = Folder::new();
        let original = untidy(&folder);
        let script = format!("ulimit -c 0 -f 1; exec \"$ARENA\" {writer} models/a.arena");
        folder.shell(&format!("trap '' XFSZ; {script}")).refuses(2, "cannot write models/a.arena");
        assert_eq!(folder.read("models/a.arena"), original);
        assert_eq!(fs::read_dir(folder.path("models")).unwrap().count(), 1);

        assert_eq!(folder.shell(&script).code, None);
        assert_eq!(folder.read("models/a.arena"), original);
    }
}
