package org.unsaddle.formula.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.graph.Data;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Scatter;
import org.unsaddle.formula.internal.kernel.Kernels;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.threads.Task;

/**
 * One sweep over the terms, a block at a time, that adds up several sums. The terms are cut into
 * shares with their own partial sums. The cuts follow from sizes alone, and the shares are added in
 * order, so the number of threads cannot change a bit.
 */
final class Pass implements Step, Task {
  /** The entries of a block's matrices, which should stay in the second-level cache. */
  private static final int BLOCK_ENTRIES = 1 << 14;

  /** A multiple of every vector's width, and of the rows of a tile in a product. */
  private static final int BLOCK_UNIT = 24;

  /** Blocks have at least two units, to spread the cost of each call, while they fit in this. */
  private static final int LARGE_BLOCK_ENTRIES = 1 << 20;

  private static final int MOST_SHARES = 64;
  private static final int MOST_PARTIALS = 1 << 24;

  /** Nanoseconds of work that are worth handing to another thread. */
  private static final double SHARE_COST = 2e4;

  /** A sum, and where a share adds it up: in its partial sums, or in the total itself. */
  private record Total(Slot partial, Slot whole) {}

  private final Scratch scratch;
  private final int terms;
  private final int block;
  private final Step[] steps;
  private final Total[] totals;
  private final Slot partials;
  private final double termCost;
  private boolean direct;
  private int @Nullable [] batch;
  private int count;
  private int shares;

  /** The sums and every matrix of terms that they need, each after its inputs. */
  static List<Node> body(List<Node> sums) {
    List<Node> inputs = new ArrayList<>();
    sums.forEach(sum -> inputs.addAll(sum.inputs()));
    List<Node> body = Graphs.order(inputs, node -> !node.shape().terms());
    body.addAll(sums);
    return body;
  }

  /** Plans a pass, given the slots of the sums and of the whole matrices that they need. */
  Pass(List<Node> sums, Map<Node, Slot> wholes, Scratch scratch) {
    this.scratch = scratch;
    terms = sums.get(0).termCount();
    count = terms;
    List<Node> body = body(sums);
    List<Group> groups = Group.fuse(body);
    Layout layout =
        new Layout(groups, List.of(), node -> node.shape().terms() ? node.shape().columns() : 0);
    block = blockSize(body, layout.size());
    Map<Node, Slot> slots = new HashMap<>();
    double cost = 0;
    for (Node node : body) {
      cost += node.op().cost(node);
      for (Node input : node.inputs()) {
        slots.computeIfAbsent(input, wholes::get);
      }
    }
    termCost = cost / terms;
    layout.offsets().forEach((node, column) -> slots.put(node, blockSlot(node, column)));
    totals = new Total[sums.size()];
    long size = 0;
    for (int i = 0; i < totals.length; i++) {
      Slot whole = Objects.requireNonNull(wholes.get(sums.get(i)));
      Slot partial = whole;
      if (Scatter.isInOrder(sums.get(i))) {
        direct = true;
      } else {
        partial = Slot.packed(Slot.Space.PARTIAL, (int) size, whole.rows(), whole.columns());
        size += Layout.room(sums.get(i));
      }
      slots.put(sums.get(i), partial);
      totals[i] = new Total(partial.flattened(), whole.flattened());
    }
    partials = Slot.packed(Slot.Space.PARTIAL, 0, (int) size, 1);
    scratch.require(0, layout.size() * block, shares(terms) * size);
    steps = new Step[groups.size()];
    for (int g = 0; g < steps.length; g++) {
      steps[g] = Steps.compile(groups.get(g), slots, block, scratch);
    }
  }

  private int blockSize(List<Node> body, long columns) {
    long stored = 0;
    for (Node node : body) {
      RowMatrix data = Data.readBy(node);
      stored = data == null ? stored : Math.max(stored, data.storedBytes() / data.rows());
    }
    long entries = columns + stored / Double.BYTES;
    long units = Math.max(2, BLOCK_ENTRIES / entries / BLOCK_UNIT);
    long size = units * BLOCK_UNIT;
    // Long rows that are used as stored must still be in cache for the gradient.
    if (size * entries > LARGE_BLOCK_ENTRIES || (stored > 2048 && stored > 64 * columns)) {
      size = Math.max(8, BLOCK_ENTRIES / entries / 8 * 8);
    }
    return (int) Math.min(Math.min(size, Kernels.LARGEST_BLOCK), (terms + 7L) / 8 * 8);
  }

  private Slot blockSlot(Node node, long column) {
    int columns = node.shape().columns();
    int offset = (int) (column * block);
    return Data.isByRows(node)
        ? new Slot(Slot.Space.BLOCK, offset, Slot.TERMS, columns, columns, 1)
        : new Slot(Slot.Space.BLOCK, offset, Slot.TERMS, columns, 1, block);
  }

  /** A power of two. Each share's partial sums are cleared and added up, which must stay cheap. */
  private int shares(int size) {
    double work = size * termCost;
    double overhead = 0.5 * partials.rows();
    double affordable = Math.max(Math.min(2, work / (2 * overhead)), work / (64 * overhead));
    double fitting = Math.max(2, (double) MOST_PARTIALS / partials.rows());
    double most = Math.min(Math.min(affordable, fitting), Math.min(work / SHARE_COST, size / 8.0));
    return Integer.highestOneBit((int) Math.max(1, Math.min(MOST_SHARES, most)));
  }

  int terms() {
    return terms;
  }

  /** Makes the next runs cover the first terms of a batch, or if that is null, all terms. */
  void sample(int @Nullable [] indices, int size) {
    batch = indices;
    count = indices == null ? terms : size;
  }

  @Override
  public void run(Kernels kernels) {
    // Shares that write to one total must have different terms, which a sample does not promise.
    shares = direct && batch != null ? 1 : shares(Math.min(count, terms));
    for (Total total : totals) {
      if (total.partial.space() == Slot.Space.WHOLE) {
        kernels.zero(total.whole);
      }
    }
    scratch.engine().parallel(shares, this);
    double factor = count == 0 ? 0 : (double) terms / count;
    for (int share = 0; share < shares; share++) {
      Kernels adder = scratch.kernels(0, share * partials.rows());
      for (Total total : totals) {
        boolean inPlace = total.partial.space() == Slot.Space.WHOLE;
        if (!inPlace || (share == 0 && factor != 1)) {
          adder.copy(factor, total.partial, share > 0, total.whole);
        }
      }
    }
  }

  @Override
  public void run(int share, int worker) {
    Kernels kernels = scratch.kernels(worker, share * partials.rows());
    kernels.zero(partials);
    int end = edge(share + 1);
    for (int first = edge(share); first < end; first += Math.min(block, end - first)) {
      kernels.select(batch, first, Math.min(block, end - first));
      for (Step step : steps) {
        step.run(kernels);
      }
    }
  }

  private int edge(int share) {
    return share == shares ? count : (int) ((long) count * share / shares / 8 * 8);
  }
}
