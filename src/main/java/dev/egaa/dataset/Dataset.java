package dev.egaa.dataset;

import dev.egaa.format.Block;
import dev.egaa.format.Contents;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** Rows of data and what they were understood to be. They never change, and any thread may read them. */
public final class Dataset {
    private final String id;
    private final Contents contents;
    private final int blockCount;
    private final IntFunction<Block> blocks;

    /** Takes a function that fetches each block by its position. */
    public Dataset(String id, Contents contents, int blockCount, IntFunction<Block> blocks) {
        this.id = id;
        this.contents = contents;
        this.blockCount = blockCount;
        this.blocks = blocks;
    }

    public String id() {
        return id;
    }

    public Contents contents() {
        return contents;
    }

    /** Passes each block, with the index of its first row, holding only one in memory at a time. */
    public void scan(ObjIntConsumer<Block> visitor) {
        int firstRow = 0;
        for (int index = 0; index < blockCount; index++) {
            Block block = blocks.apply(index);
            visitor.accept(block, firstRow);
            firstRow += block.rows();
        }
    }

    /** Reads one stored column, with NaN for a missing cell. */
    public double[] column(int stored) {
        double[] values = new double[contents.rows()];
        scan((block, firstRow) -> {
            for (int r = 0; r < block.rows(); r++) {
                values[firstRow + r] = block.get(r, stored);
            }
        });
        return values;
    }

    Block firstBlock() {
        return blocks.apply(0);
    }
}
