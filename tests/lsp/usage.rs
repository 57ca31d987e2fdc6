//! What Linux says that the server has used.

use crate::client::Client;

fn read(client: &Client, file: &str) -> String {
    std::fs::read_to_string(format!("/proc/{}/{file}", client.process.id())).unwrap()
}

pub fn peak_kibibytes(client: &Client) -> u64 {
    let status = read(client, "status");
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}
