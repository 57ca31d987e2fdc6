//! Closed arenas of any size, each with three assertions whose verdicts are known.

pub struct Family {
    pub name: &'static str,
    pub model: fn(usize) -> String,
    /// Whether each assertion holds.
    pub verdicts: [bool; 3],
    /// The sizes at which the peer runs too.
    pub compared: &'static [usize],
    /// A size that is out of the peer's reach.
    pub large: Option<usize>,
}

pub const FAMILIES: [Family; 5] = [
    Family {
        name: "Ring",
        model: ring,
        verdicts: [true, true, false],
        compared: &[100, 300],
        large: Some(1_000),
    },
    Family {
        name: "Arbiter",
        model: arbiter,
        verdicts: [true, true, false],
        compared: &[20, 30],
        large: Some(100),
    },
    Family {
        name: "Diners",
        model: diners,
        verdicts: [true, false, false],
        compared: &[30, 100],
        large: Some(300),
    },
    Family {
        name: "Counter",
        model: counter,
        verdicts: [false, true, true],
        compared: &[12, 14],
        large: None,
    },
    Family {
        name: "Lossy channel",
        model: lossy_channel,
        verdicts: [true, true, false],
        compared: &[15, 25],
        large: None,
    },
];

pub fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

pub fn list(count: usize, separator: &str, name: impl Fn(usize) -> String) -> String {
    (0..count).map(name).collect::<Vec<_>>().join(separator)
}

fn arena(machines: &str, inputs: &str, body: &str, assertions: [String; 3]) -> String {
    let assertions = assertions.map(|formula| format!("  assert {formula}\n")).concat();
    format!("{machines}arena A {{\n  inputs {{{inputs}}}\n{body}{assertions}}}\n")
}

fn ring(count: usize) -> String {
    let machines = "machine Station(previous, own) {
  initial state empty
  state full emits {own}
  empty -> full when previous and not hold
  empty -> empty otherwise
  full -> full when hold
  full -> empty otherwise
}\n";
    let body = each(count, |i| {
        let (before, after) = ((i + count - 1) % count, (i + 1) % count);
        let start = if i == 0 { " starts full" } else { "" };
        format!("  node S{i}: Station(t{before}, t{i}){start}\n  S{i} -> S{after}\n")
    });
    let (middle, last) = (count / 2, count - 1);
    let assertions = [
        format!("never (t0 and t{middle})"),
        format!("always possibly t{last}"),
        format!("never t{last}"),
    ];
    arena(machines, "hold", &body, assertions)
}

fn arbiter(count: usize) -> String {
    let machines = "machine Client(want, ask, grant, busy) {
  initial state resting
  state asking emits {ask}
  state served emits {busy}
  resting -> asking when want
  resting -> resting otherwise
  asking -> served when grant
  asking -> asking otherwise
  served -> resting
}
machine Cell(previous, ask, busy, grant, pass) {
  initial state idle
  state polling
  state serving emits {grant}
  state done emits {pass}
  idle -> polling when previous
  idle -> idle otherwise
  polling -> serving when ask
  polling -> done otherwise
  serving -> done when busy
  serving -> serving otherwise
  done -> idle
}\n";
    let body = each(count, |i| {
        let (before, after) = ((i + count - 1) % count, (i + 1) % count);
        let start = if i == 0 { " starts polling" } else { "" };
        format!(
            "  node C{i}: Client(want{i}, ask{i}, grant{i}, busy{i})\n  \
             node A{i}: Cell(pass{before}, ask{i}, busy{i}, grant{i}, pass{i}){start}\n  \
             C{i} -> A{i}\n  A{i} -> C{i}, A{after}\n"
        )
    });
    let (middle, last) = (count / 2, count - 1);
    let assertions = [
        format!("never (busy0 and busy{middle})"),
        format!("always (ask{last} implies eventually busy{last})"),
        format!("never (ask0 and busy{last})"),
    ];
    arena(machines, &list(count, ", ", |i| format!("want{i}")), &body, assertions)
}

fn diners(count: usize) -> String {
    let machines = "machine Diner(want, leftWaits, leftEats, rightEats, waits, eats) {
  initial state full
  state hungry emits {waits}
  state dining emits {eats}
  full -> hungry when want
  full -> full otherwise
  hungry -> dining when not (leftWaits or leftEats or rightEats)
  hungry -> hungry otherwise
  dining -> dining when want
  dining -> full otherwise
}\n";
    let body = each(count, |i| {
        let (left, right) = ((i + count - 1) % count, (i + 1) % count);
        format!(
            "  node P{i}: Diner(want{i}, waits{left}, eats{left}, eats{right}, waits{i}, eats{i})\n  \
             P{i} -> P{left}, P{right}\n"
        )
    });
    let assertions = [
        "never (eats0 and eats1)".to_owned(),
        "always (waits0 implies eventually eats0)".to_owned(),
        format!("never (eats0 and eats{})", count / 2),
    ];
    arena(machines, &list(count, ", ", |i| format!("want{i}")), &body, assertions)
}

/// The shortest run to its highest value has 2^bits moments.
pub fn counter(bits: usize) -> String {
    let all_below = |bit| list(bit, " and ", |lower| format!("b{lower}"));
    let machines = each(bits, |i| {
        let carry = if i == 0 { "true".to_owned() } else { all_below(i) };
        format!(
            "machine B{i} {{\n  initial state zero\n  state one emits {{b{i}}}\n  zero -> one when {carry}\n  \
             zero -> zero otherwise\n  one -> zero when {carry}\n  one -> one otherwise\n}}\n"
        )
    });
    let links = |i| each(i, |lower| format!("  B{lower} -> B{i}\n"));
    let body = each(bits, |i| format!("  node B{i}\n{}", links(i)));
    let top = bits - 1;
    let assertions = [
        format!("never ({})", all_below(bits)),
        format!("always eventually b{top}"),
        format!("always possibly not b{top}"),
    ];
    arena(&machines, "", &body, assertions)
}

/// The alternating bit protocol. Each cell of either channel may lose what it is handed.
fn lossy_channel(cells: usize) -> String {
    let from_each_state = ["empty", "zero", "one"]
        .map(|from| {
            format!("  {from} -> zero when in0\n  {from} -> one when in1\n  {from} -> empty\n")
        })
        .concat();
    let machines = format!(
        "machine Cell(in0, in1, out0, out1) {{
  initial state empty
  state zero emits {{out0}}
  state one emits {{out1}}
{from_each_state}}}
machine Sender(ack0, ack1) {{
  initial state even emits {{data0_0}}
  state odd emits {{data1_0}}
  even -> odd when ack0
  even -> even otherwise
  odd -> even when ack1
  odd -> odd otherwise
}}
machine Receiver(data0, data1) {{
  initial state had1 emits {{ack1_0}}
  state fresh0 emits {{ack0_0, got0}}
  state had0 emits {{ack0_0}}
  state fresh1 emits {{ack1_0, got1}}
  had1 -> fresh0 when data0
  had1 -> had1 otherwise
  fresh0 -> had0
  had0 -> fresh1 when data1
  had0 -> had0 otherwise
  fresh1 -> had1
}}\n"
    );
    let channel = |from: &str, kind: &str, to: &str| {
        let name = |i: usize| if i == 0 { from.to_owned() } else { format!("{kind}{i}") };
        let cell = |i: usize| {
            let (before, own, next) = (name(i), name(i + 1), i + 1);
            format!(
                "  node {own}: Cell({kind}0_{i}, {kind}1_{i}, {kind}0_{next}, {kind}1_{next})\n  {before} -> {own}\n"
            )
        };
        let other = if kind == "data" { "ack" } else { "data" };
        let node = format!("  node {from}: {from}({other}0_{cells}, {other}1_{cells})\n");
        format!("{node}{}  {} -> {to}\n", each(cells, cell), name(cells))
    };
    let body = channel("Sender", "data", "Receiver") + &channel("Receiver", "ack", "Sender");
    let assertions = ["always (got0 implies data0_0)", "always possibly got1", "eventually got0"];
    arena(&machines, "", &body, assertions.map(str::to_owned))
}
