import { BLOCK_ROWS } from "./block-totals";

/**
 * Lends the arrays in which one block of some series is worked out. All series share them, since making an array costs
 * more than a small cell's arithmetic.
 */
export class ScratchBlocks {
  /** Counts the readings. What was taken in an earlier one may have been overwritten. */
  reading = 0;
  private readonly blocks: Float64Array[] = [];
  private takenCount = 0;

  startReading(): void {
    this.reading++;
    this.takenCount = 0;
  }

  take(length: number): Float64Array {
    const { blocks } = this;
    const index = this.takenCount++;
    if (index === blocks.length) blocks.push(new Float64Array(BLOCK_ROWS));
    if (blocks[index].length !== length) blocks[index] = new Float64Array(blocks[index].buffer, 0, length);
    return blocks[index];
  }
}
