//! Every kind of compression is unpacked whole and checked, or refused.

use vizing::{Context, Format, Input, InputFault, ReadOptions};

use crate::helpers::support::*;

const KINDS: [(&str, &str); 4] = [
    ("gzip", "gz"),
    ("zstd", "zst"),
    ("xz", "xz"),
    ("bzip2", "bz2"),
];

fn packed_house(extension: &str) -> Vec<u8> {
    fixture(&format!("formats/house.txt.{extension}"))
}

/// A zstd frame that stores short `content` as it is. `window` is the frame's window descriptor.
fn stored_frame(content: &[u8], window: u8) -> Vec<u8> {
    let last_raw_block = (content.len() as u32) << 3 | 1;
    let header = [0x28, 0xb5, 0x2f, 0xfd, 0, window];
    [&header[..], &last_raw_block.to_le_bytes()[..3], content].concat()
}

#[test]
fn every_member_is_read_past_any_padding() {
    for (_, extension) in KINDS {
        let member = packed_house(extension);
        let three = [&member[..], &member, &[0; 8], &member, &[0; 701]].concat();
        for bytes in [gzip(&three), three] {
            let info = read(bytes).info().clone();
            assert_eq!((info.edges, info.duplicates), (11, 22), "{extension}");
        }
    }
}

#[test]
fn skippable_zstd_frames_are_passed() {
    let skippable = b"\x53\x2a\x4d\x18\x04\0\0\09 8\n".to_vec();
    let frames = [
        skippable.clone(),
        stored_frame(b"1 2\n2", 0),
        skippable.clone(),
        stored_frame(b" 3\n", 0),
        skippable,
    ]
    .concat();
    assert_eq!(edges(&read(&frames)), "1-2 2-3");
    assert_mentions(
        &refusal(&frames[..frames.len() - 1]).to_string(),
        &["cut off"],
    );
}

#[test]
fn data_that_is_cut_off_anywhere_is_refused() {
    for (name, extension) in KINDS {
        let member = packed_house(extension);
        let two = member.repeat(2);
        for length in (10..two.len()).filter(|&length| length != member.len()) {
            let error = refusal(&two[..length]);
            assert_mentions(&error.to_string(), &[name, "cut off"]);
            assert_eq!(error.input_fault(), Some(InputFault::Damaged));
        }
        let followed = [&member[..], b"1 2\n"].concat();
        assert_mentions(&refusal(followed).to_string(), &[name, "follows the end"]);
    }
}

#[test]
fn no_flipped_bit_gives_another_graph() {
    let house = edges(&read(fixture("formats/house.txt")));
    for (_, extension) in KINDS {
        let member = packed_house(extension);
        for bit in 0..8 * member.len() {
            let mut damaged = member.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            // Without its magic number it is no compressed file, and might be any text.
            if let (true, Ok(graph)) = (bit >= 80, read_with(damaged, &ReadOptions::default())) {
                assert_eq!(edges(&graph), house, "bit {bit} of {extension}");
            }
        }
    }
}

#[test]
fn a_window_past_the_limit_is_refused_with_the_pipe() {
    let window_of = |log: u8| (log - 10) << 3;
    assert_eq!(edges(&read(stored_frame(b"1 2\n", window_of(27)))), "1-2");

    let mut xz = packed_house("xz");
    let block_header = 12..12 + 4 * usize::from(xz[12]);
    let filter = xz.windows(2).position(|pair| pair == [0x21, 1]).unwrap();
    xz[filter + 2] = 36;
    let checksum = crc32fast::hash(&xz[block_header.clone()]);
    xz[block_header.end..][..4].copy_from_slice(&checksum.to_le_bytes());

    for (bytes, pipe) in [
        (stored_frame(b"1 2\n", window_of(28)), "zstd -dc --long=31"),
        (xz, "xz -dc"),
    ] {
        let error = refusal(bytes);
        assert_mentions(&error.to_string(), &["128.0 MiB", pipe]);
        assert_eq!(error.input_fault(), Some(InputFault::Limit));
    }
}

#[test]
fn a_window_counts_against_the_budget_as_far_as_it_fills() {
    const WINDOW_OF_128_MIB: u8 = 17 << 3;
    let run_of_hashes = [0x02, 0x00, 0x10, b'#'];
    let short = stored_frame(b"\n1 2\n", WINDOW_OF_128_MIB);
    let (header, last_block) = short.split_at(6);
    let of_10_mib = [header, &run_of_hashes.repeat(80), last_block].concat();
    let within = |mib: u64| options(|options| options.memory = Some(mib << 20));

    assert_eq!(edges(&read_with(&short, &within(32)).unwrap()), "1-2");
    assert_eq!(edges(&read_with(&of_10_mib, &within(64)).unwrap()), "1-2");
    let error = read_with(&of_10_mib, &within(32)).unwrap_err();
    assert_mentions(&error.to_string(), &["window of 128.0 MiB", "zstd -dc"]);
}

#[test]
fn the_name_under_the_compression_breaks_a_tie() {
    let bytes = stored_frame(b"4 4\n2 4\n1 3\n2 4\n1 3\n", 0);
    for name in ["x.graph.zst", "X.GRAPH.XZ", "a.b/x.graph.bz2.gz"] {
        let input = Input::reader(name, &bytes[..]);
        let graph = vizing::read_graph(input, &ReadOptions::default(), &Context::default());
        assert_eq!(graph.unwrap().info().format, Format::Metis);
    }
}
