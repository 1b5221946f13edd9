package org.unsaddle.formula.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** Turns a group of nodes into the step that computes it. */
final class Steps {
  private Steps() {}

  /** The step of a chain or of a single node. */
  static Step compile(Group group, Map<Node, Slot> slots, int block, Scratch scratch) {
    if (group.isChain()) {
      return new ChainStep(group, slots, block, scratch);
    }
    Node node = group.nodes().get(0);
    Slot out = Objects.requireNonNull(slots.get(node));
    return node.op().compile(node, slotsOf(node.inputs(), slots), out);
  }

  static List<Slot> slotsOf(List<Node> nodes, Map<Node, Slot> slots) {
    List<Slot> found = new ArrayList<>();
    for (Node node : nodes) {
      found.add(Objects.requireNonNull(slots.get(node)));
    }
    return found;
  }
}
