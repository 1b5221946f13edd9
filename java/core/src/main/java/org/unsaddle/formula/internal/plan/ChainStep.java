package org.unsaddle.formula.internal.plan;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.unsaddle.formula.internal.graph.Entrywise;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Shape;
import org.unsaddle.formula.internal.kernel.Chain;
import org.unsaddle.formula.internal.kernel.Kernels;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;
import org.unsaddle.linalg.internal.threads.Task;

/** A fused chain of entry-wise nodes. On large whole matrices it uses all threads. */
final class ChainStep implements Step, Task {
  /** Nanoseconds of work that are worth handing to another thread. */
  private static final double TASK_COST = 3e4;

  private final Scratch scratch;
  private final Chain chain;
  private final int rows;
  private final int columns;
  private final int tasks;

  /**
   * Compiles a chain, whose nodes without a slot live in registers.
   *
   * @param block the most rows of a matrix of terms
   */
  ChainStep(Group group, Map<Node, Slot> slots, int block, Scratch scratch) {
    this.scratch = scratch;
    List<Node> nodes = group.nodes();
    Shape shape = nodes.get(0).shape();
    boolean flat = !shape.terms();
    for (Node input : group.reads()) {
      flat &= input.shape().size() == 1 || input.shape().equals(shape);
    }
    rows = shape.terms() ? Slot.TERMS : flat ? Math.toIntExact(shape.size()) : shape.rows();
    columns = flat ? 1 : shape.columns();
    chain = new Chain(nodes.size(), shape.terms() ? block : rows);
    double cost = 0;
    Map<Node, Node> lastReaders = new HashMap<>();
    for (Node node : nodes) {
      cost += node.op().cost(node);
      node.inputs().forEach(input -> lastReaders.put(input, node));
    }
    tasks = shape.terms() ? 1 : (int) Math.max(1, cost / TASK_COST);
    encode(nodes, slots, lastReaders, flat);
  }

  private void encode(
      List<Node> nodes, Map<Node, Slot> slots, Map<Node, Node> lastReaders, boolean flat) {
    Map<Node, Slot> registers = new HashMap<>();
    Deque<Slot> free = new ArrayDeque<>();
    int used = 0;
    for (Node node : nodes) {
      List<Node> inputs = node.inputs();
      Slot a = operand(inputs.get(0), slots, registers, flat);
      Slot b = operand(inputs.get(inputs.size() - 1), slots, registers, flat);
      for (Node input : inputs) {
        if (lastReaders.remove(input, node) && registers.containsKey(input)) {
          free.push(registers.remove(input));
        }
      }
      if (!slots.containsKey(node)) {
        registers.put(node, free.isEmpty() ? chain.register(used++, rows, columns) : free.pop());
      }
      chain.add(((Entrywise) node.op()).primitive(), operand(node, slots, registers, flat), a, b);
    }
    scratch.require((long) used * Chain.TILE_ENTRIES, 0, 0);
  }

  private static Slot operand(
      Node node, Map<Node, Slot> slots, Map<Node, Slot> registers, boolean flat) {
    Slot slot = slots.get(node);
    return slot == null
        ? Objects.requireNonNull(registers.get(node))
        : flat ? slot.flattened() : slot;
  }

  @Override
  public void run(Kernels kernels) {
    if (tasks == 1) {
      kernels.run(chain, 0, rows == Slot.TERMS ? kernels.terms() : rows, 0, columns);
    } else {
      scratch.engine().parallel(tasks, this);
    }
  }

  @Override
  public void run(int task, int worker) {
    Kernels kernels = scratch.kernels(worker, 0);
    if (columns >= tasks) {
      kernels.run(chain, 0, rows, edge(columns, task), edge(columns, task + 1));
    } else {
      kernels.run(chain, edge(rows, task), edge(rows, task + 1), 0, columns);
    }
  }

  private int edge(int length, int task) {
    return (int) ((long) length * task / tasks);
  }
}
