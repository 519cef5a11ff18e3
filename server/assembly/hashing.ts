/** An odd number near 2⁶⁴ over the golden ratio. A product with it spreads similar bits far apart. */
export const MULTIPLIER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
