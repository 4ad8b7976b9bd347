//! Prints the synthetic packets that the project ships:
//!
//!     cargo run -p gtbr-traffic --example synthetic_packets > examples/synthetic-packets.csv

const SEED: u64 = 1948;
const REQUESTS: u32 = 24;
const CLIENT: &str = "192.0.2.1";
const SERVER: &str = "192.0.2.2";
const HEADERS: u32 = 66;
const FULL: u32 = 1514;

/// A client asks, a server answers in full frames and a rest, and the client acknowledges.
fn trace() -> String {
    let mut random = oorandom::Rand32::new(SEED);
    let mut text = String::from(
        "# Synthetic, not measured: requests and replies from a seeded generator.\n\
         time (ms),source,size (bytes)\n",
    );
    let mut time = 0;
    let mut send = |gap, source, size| {
        time += gap;
        text += &format!("{time},{source},{size}\n");
    };
    for _ in 0..REQUESTS {
        send(random.rand_range(10..120), CLIENT, random.rand_range(120..520));
        let frames = [0, 0, 1, 2, 3, 7][random.rand_range(0..6) as usize];
        (0..frames).for_each(|_| send(random.rand_range(1..5), SERVER, FULL));
        send(random.rand_range(1..5), SERVER, random.rand_range(HEADERS..FULL));
        send(random.rand_range(2..9), CLIENT, HEADERS);
    }
    text
}

fn main() {
    print!("{}", trace());
}

#[test]
fn the_shipped_packets_are_what_the_generator_gives() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/synthetic-packets.csv");
    assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), trace());
}
