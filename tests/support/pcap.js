const words = (...values) => Buffer.from(new Uint32Array(values).buffer);

/**
 * A little-endian pcap of Ethernet frames cut to their IPv4 headers. A packet is its seconds, its
 * size, and the last octets of its source and destination; hosts 1 and 2 talk to each other.
 */
export function pcap(packets) {
  const record = ([seconds, size, from, to = 3 - from, protocol = 253]) => {
    const frame = Buffer.alloc(34);
    frame.set([8, 0, 0x45, 0, (size - 14) >> 8, (size - 14) & 255], 12);
    frame.set([64, protocol, 0, 0, 192, 0, 2, from, 192, 0, 2, to], 22);
    return Buffer.concat([words(seconds, 0, frame.length, size), frame]);
  };
  return Buffer.concat([words(0xa1b2c3d4, 0x40002, 0, 0, 34, 1), ...packets.map(record)]);
}
