package org.unsaddle.spark.internal.read;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * One partition's share of a file: the lines that start in a range of bytes, or, if the file can
 * only be read from its start, that fraction of the rows.
 *
 * @param span what {@code from} and {@code to} are out of
 */
@DefaultSerializer(JavaSerializer.class)
record Piece(DataFile file, long from, long to, long span) implements Serializable {
  /** 2⁶⁴ over the golden ratio: its multiples spread evenly, however many rows there are. */
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  /** Cuts the files into partitions of equal bytes. */
  static List<List<Piece>> byBytes(List<DataFile> files, int partitions) {
    List<List<Piece>> all = empty(partitions);
    long total = files.stream().mapToLong(DataFile::size).sum();
    long step = (total + partitions - 1) / partitions;
    long start = 0;
    for (DataFile file : files) {
      for (long from = 0; from < file.size(); ) {
        int partition = (int) ((start + from) / step);
        long to = Math.min(file.size(), (partition + 1) * step - start);
        all.get(partition).add(new Piece(file, from, to, file.size()));
        from = to;
      }
      start += file.size();
    }
    return all;
  }

  /** Deals whole files to the partitions, or partitions to the files if those are fewer. */
  static List<List<Piece>> byFiles(List<DataFile> files, int partitions) {
    List<List<Piece>> all = empty(partitions);
    for (int f = 0; f < files.size(); f++) {
      int first = (int) ((long) f * partitions / files.size());
      int shares = Math.max(1, (int) ((f + 1L) * partitions / files.size()) - first);
      for (int k = 0; k < shares; k++) {
        all.get(first + k).add(new Piece(files.get(f), k, k + 1, shares));
      }
    }
    return all;
  }

  private static List<List<Piece>> empty(int partitions) {
    List<List<Piece>> all = new ArrayList<>();
    for (int p = 0; p < partitions; p++) {
      all.add(new ArrayList<>());
    }
    return all;
  }

  /** Whether it is a proper range of the file's bytes. */
  boolean isByteRange() {
    return span == file.size() && to - from < span;
  }

  /** Whether a row of a file that is read from its start belongs here. */
  boolean keeps(long row) {
    long place = Math.multiplyHigh((row * GOLDEN) >>> 1, 2 * span);
    return place >= from && place < to;
  }
}
