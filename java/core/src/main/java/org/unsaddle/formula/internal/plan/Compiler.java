package org.unsaddle.formula.internal.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.unsaddle.formula.internal.graph.Interner;
import org.unsaddle.formula.internal.graph.Level;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Workspace;

/** Compiles the programs of one workspace, which share its variables and its constants. */
public final class Compiler {
  /**
   * A program in two parts.
   *
   * @param atPoint runs once at a point
   * @param alongDirection then runs for each direction
   */
  public record Split(Program atPoint, Program alongDirection) {}

  private final Workspace workspace;
  private final int sampledTerms;
  private final Interner interner = new Interner();

  /** The variables, and the constants that have been computed. */
  private final Map<Node, Slot> known = new HashMap<>();

  /** A compiler for an empty workspace, whose batches estimate the sums of this many terms. */
  public Compiler(Workspace workspace, int sampledTerms) {
    this.sampledTerms = sampledTerms;
    this.workspace = workspace;
  }

  /** Gives a variable its place, which is usable once a program has been compiled. */
  public Slot declare(Node variable) {
    Slot slot = Planner.slot(variable, workspace.reserve(variable.shape().size()));
    known.put(variable, slot);
    return slot;
  }

  /** Compiles whole matrices, and computes now what has no variable in it. */
  public Program compile(List<Node> outputs) {
    Hoisting hoisting = new Hoisting(interner.intern(outputs), Level.POINT, interner);
    Program constants = Planner.plan(hoisting.hoisted(), known, sampledTerms, workspace);
    constants.run(null, 0);
    remember(hoisting.hoisted(), constants, known);
    return Planner.plan(hoisting.outputs(), known, sampledTerms, workspace);
  }

  /** Compiles whole matrices that are wanted for many directions at one point, on all terms. */
  public Split split(List<Node> outputs) {
    Hoisting hoisting = new Hoisting(interner.intern(outputs), Level.DIRECTION, interner);
    Program atPoint = compile(hoisting.hoisted());
    Map<Node, Slot> given = new HashMap<>(known);
    remember(hoisting.hoisted(), atPoint, given);
    return new Split(atPoint, Planner.plan(hoisting.outputs(), given, sampledTerms, workspace));
  }

  private static void remember(List<Node> nodes, Program program, Map<Node, Slot> slots) {
    for (int i = 0; i < nodes.size(); i++) {
      slots.put(nodes.get(i), program.outputs().get(i));
    }
  }
}
