package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A guess, from a few columns, at where a Hessian is not zero: on a few diagonals, as on a chain or
 * a grid, and in a few full columns. Columns that share no row can share one difference, as in
 * Curtis, Powell and Reid's method. Whoever uses the guess must verify the result.
 */
final class Stencil {
  /** Diagonals and full columns number at most so many. */
  private static final int WIDEST = 32;

  /** Beyond so many entries they get only the room that a descent's memory has given up. */
  private static final int MOST_ENTRIES = 1 << 22;

  private static final int ALWAYS_ROOM = 12;

  /** So many neighbouring columns are read, for the pattern may repeat in blocks. */
  private static final int BLOCK = 4;

  /** Fewer unknowns are no dearer one by one. */
  private static final int FEWEST = 20;

  private final int[] offsets;
  private final BitSet hubs;
  private final List<int[]> groups;

  private Stencil(int[] offsets, BitSet hubs, List<int[]> groups) {
    this.offsets = offsets;
    this.hubs = hubs;
    this.groups = groups;
  }

  /**
   * The stencil of the {@code free} unknowns among d, or null if none would pay.
   *
   * @param column measures a column, in which a row that does not respond is exactly 0
   */
  static @Nullable Stencil find(int d, int[] free, IntFunction<double[]> column) {
    int room = Math.max(ALWAYS_ROOM, Math.min(WIDEST, MOST_ENTRIES / d));
    BitSet hubs = new BitSet();
    if (free.length < FEWEST) {
      Arrays.stream(free).forEach(hubs::set);
      return d >= FEWEST && free.length < room ? new Stencil(new int[] {0}, hubs, List.of()) : null;
    }
    int full = Math.min(room, d / 2);
    int middle = free.length / 2;
    int[] sampled = Arrays.copyOfRange(free, middle, middle + BLOCK + 2);
    // The ends show couplings that wrap around.
    sampled[BLOCK] = free[0];
    sampled[BLOCK + 1] = free[free.length - 1];
    int[][] rows = new int[sampled.length][];
    for (int k = 0; k < sampled.length; k++) {
      rows[k] = responding(column.apply(sampled[k]), full);
      if (rows[k].length == full && k < BLOCK) {
        return null;
      }
      hubs.set(sampled[k], rows[k].length == full);
    }
    for (int i : rows[0]) {
      boolean shared =
          Math.abs(i - sampled[0]) > 2 * BLOCK && Arrays.binarySearch(rows[BLOCK - 1], i) >= 0;
      if (shared && !hubs.get(i)) {
        hubs.set(
            i,
            Arrays.binarySearch(free, i) < 0 || responding(column.apply(i), full).length == full);
      }
    }
    int[] offsets = offsets(sampled, rows, hubs);
    int period = period(offsets);
    boolean pays = 2 * (period + hubs.cardinality()) <= free.length;
    return pays && offsets.length + hubs.cardinality() <= room
        ? new Stencil(offsets, hubs, groups(free, hubs, period))
        : null;
  }

  /** The values of i − j at which entry (i, j) may be other than 0: ascending, and symmetric. */
  int[] offsets() {
    return offsets;
  }

  /** The unknowns that may be coupled to any other, and so are in no group; to be read only. */
  BitSet hubs() {
    return hubs;
  }

  /** Sets of free unknowns whose columns share no row but the hubs'. */
  List<int[]> groups() {
    return groups;
  }

  private static int[] responding(double[] column, int most) {
    return IntStream.range(0, column.length).filter(i -> column[i] != 0).limit(most).toArray();
  }

  private static int[] offsets(int[] sampled, int[][] rows, BitSet hubs) {
    SortedSet<Integer> offsets = new TreeSet<>(List.of(0));
    for (int k = 0; k < sampled.length; k++) {
      for (int i : rows[k]) {
        if (!hubs.get(i) && !hubs.get(sampled[k])) {
          offsets.add(i - sampled[k]);
          offsets.add(sampled[k] - i);
        }
      }
    }
    return offsets.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The least modulus under which the offsets stay distinct. */
  private static int period(int[] offsets) {
    for (int period = offsets.length; ; period++) {
      BitSet residues = new BitSet();
      for (int offset : offsets) {
        residues.set(Math.floorMod(offset, period));
      }
      if (residues.cardinality() == offsets.length) {
        return period;
      }
    }
  }

  private static List<int[]> groups(int[] free, BitSet hubs, int period) {
    return IntStream.range(0, period)
        .mapToObj(r -> Arrays.stream(free).filter(j -> j % period == r && !hubs.get(j)).toArray())
        .filter(group -> group.length > 0)
        .toList();
  }
}
