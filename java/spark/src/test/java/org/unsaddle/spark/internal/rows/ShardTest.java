package org.unsaddle.spark.internal.rows;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

class ShardTest {
  private static Shard twoRows(boolean dense) {
    return ShardBuilder.pack(
        Backend.AUTO,
        builder -> {
          if (dense) {
            builder.expect(5, true);
          }
          builder.add(dense ? new int[] {0, 2} : new int[] {1, 3}, new double[] {0.1, -2}, 2);
          builder.label(dense ? "yes" : "+1");
          builder.add(new int[0], new double[0], 0);
          builder.label(dense ? "no" : "0");
        });
  }

  @Test
  void aCopyEqualsTheOriginalBeforeAndAfterTheWidthIsKnown() throws Exception {
    for (boolean dense : new boolean[] {false, true}) {
      int base = dense ? 0 : 1;
      try (Shard shard = twoRows(dense)) {
        Shard early = copy(shard);
        shard.rows(5, base);
        for (Shard each : List.of(shard, copy(early), early, copy(copy(shard)))) {
          double[] row = new double[5];
          new RowReader(each.rows(5, base)).readDense(0, row);
          assertArrayEquals(new double[] {0.1, 0, -2, 0, 0}, row);
          assertArrayEquals(new double[] {1, -1}, each.targets(List.of(dense ? "yes" : "1.0")));
        }
      }
    }
  }

  @Test
  void closingFreesTheRows() {
    Shard shard = twoRows(false);
    RowMatrix rows = shard.rows(5, 1);
    shard.close();
    assertThrows(
        IllegalStateException.class, () -> new RowReader(rows).readDense(0, new double[5]));
  }

  @Test
  void samplesHaveTheirSizeAndFavourNoRow() {
    long[] starts = {0, 1, 1, 8, 10};
    int seeds = 20_000;
    double[] hits = new double[10];
    for (long seed = 0; seed < seeds; seed++) {
      int size = 0;
      for (int partition = 0; partition < 4; partition++) {
        for (int row : new PartitionBatch(seed, 3, starts).draw(partition)) {
          hits[(int) starts[partition] + row]++;
          size++;
        }
      }
      assertEquals(3, size);
    }
    for (double count : hits) {
      assertEquals(0.3, count / seeds, 0.02);
    }
  }

  private static Shard copy(Shard shard) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(shard);
    }
    return (Shard)
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
