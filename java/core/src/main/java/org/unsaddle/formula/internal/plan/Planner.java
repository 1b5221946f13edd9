package org.unsaddle.formula.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;
import org.unsaddle.formula.internal.kernel.Workspace;

/**
 * Orders a graph into stages. Each stage makes its passes over the terms, then computes the whole
 * matrices that their sums allow. So a loss and its gradient take one pass, and something like a
 * variance, whose terms need an earlier sum, takes more.
 */
final class Planner {
  private Planner() {}

  /**
   * Plans whole matrices, and allocates their memory.
   *
   * @param given the nodes whose values will already be in the workspace
   * @param sampledTerms the length of the sums that a batch estimates
   */
  static Program plan(
      List<Node> roots, Map<Node, Slot> given, int sampledTerms, Workspace workspace) {
    Stages stages = new Stages(sampledTerms);
    List<Node> outputs = stages.assign(Graphs.order(roots, given::containsKey), roots);
    List<Group> groups = schedule(Graphs.order(outputs, given::containsKey), stages);
    Layout layout = new Layout(groups, outputs, Layout::room);
    int start = workspace.reserve(layout.size());
    Map<Node, Slot> slots = new HashMap<>(given);
    layout.offsets().forEach((node, offset) -> slots.put(node, slot(node, start + offset)));
    Scratch scratch = new Scratch(workspace);
    List<Step> steps = new ArrayList<>();
    for (Group group : groups) {
      boolean pass = group.nodes().get(0).sumsTerms();
      steps.add(
          pass ? new Pass(group.nodes(), slots, scratch) : Steps.compile(group, slots, 0, scratch));
    }
    scratch.reserve();
    workspace.allocate();
    return new Program(steps, Steps.slotsOf(outputs, slots), sampledTerms, scratch);
  }

  private static List<Group> schedule(List<Node> order, Stages stages) {
    Map<Integer, List<Node>> byStage = new TreeMap<>();
    for (Node node : order) {
      if (!node.shape().terms()) {
        byStage.computeIfAbsent(stages.of(node), unused -> new ArrayList<>()).add(node);
      }
    }
    List<Group> groups = new ArrayList<>();
    for (List<Node> stage : byStage.values()) {
      Map<Integer, List<Node>> sumsByLength = new LinkedHashMap<>();
      List<Node> others = new ArrayList<>();
      for (Node node : stage) {
        if (node.sumsTerms()) {
          sumsByLength.computeIfAbsent(node.termCount(), unused -> new ArrayList<>()).add(node);
        } else {
          others.add(node);
        }
      }
      for (List<Node> sums : sumsByLength.values()) {
        List<Node> reads = new ArrayList<>();
        Pass.body(sums).forEach(node -> reads.addAll(node.inputs()));
        groups.add(new Group(sums, reads));
      }
      groups.addAll(Group.fuse(others));
    }
    return groups;
  }

  static Slot slot(Node node, long offset) {
    return Slot.packed(Slot.Space.WHOLE, (int) offset, node.shape().rows(), node.shape().columns());
  }
}
