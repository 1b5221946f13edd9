package org.unsaddle.formula.internal;

import java.util.List;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Workspace;
import org.unsaddle.formula.internal.plan.Compiler;
import org.unsaddle.formula.internal.plan.Program;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.problem.internal.Batch;

/** A workspace and its compiler, with the data that they read held open. */
final class Evaluator implements AutoCloseable {
  private final Workspace workspace;
  private final Compiler compiler;
  private final List<RowMatrix> data;
  private int acquired;

  Evaluator(Engine engine, List<RowMatrix> data, int sampledTerms) {
    this.data = data;
    for (RowMatrix rows : data) {
      rows.addTo(engine.files());
    }
    workspace = new Workspace(engine);
    compiler = new Compiler(workspace, sampledTerms);
  }

  Engine engine() {
    return workspace.engine();
  }

  /** Gives variables their places. */
  List<Slot> declare(List<Node> variables) {
    List<Slot> slots = variables.stream().map(compiler::declare).toList();
    workspace.allocate();
    return slots;
  }

  Program compile(List<Node> outputs) {
    try {
      acquire();
      return compiler.compile(outputs);
    } finally {
      release();
    }
  }

  Compiler.Split split(List<Node> outputs) {
    try {
      acquire();
      return compiler.split(outputs);
    } finally {
      release();
    }
  }

  void run(Program program, Batch batch) {
    try {
      acquire();
      program.run(batch.isAll() ? null : batch.indices(), batch.isAll() ? 0 : batch.count());
    } finally {
      release();
    }
  }

  /** Spreads a vector over slots. */
  void write(double[] vector, List<Slot> slots) {
    for (int i = 0, at = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      workspace.write(slot.offset(), vector, at, slot.rows() * slot.columns());
      at += slot.rows() * slot.columns();
    }
  }

  /** Fills a vector from a program's outputs, starting with number {@code first}. */
  void read(Program program, int first, double[] vector) {
    for (int i = first, at = 0; at < vector.length && i < program.outputs().size(); i++) {
      Slot slot = program.outputs().get(i);
      workspace.read(slot.offset(), vector, at, slot.rows() * slot.columns());
      at += slot.rows() * slot.columns();
    }
  }

  private void acquire() {
    for (; acquired < data.size(); acquired++) {
      data.get(acquired).acquire();
    }
  }

  private void release() {
    if (acquired > 0) {
      try {
        data.get(--acquired).release();
      } finally {
        release();
      }
    }
  }

  @Override
  public void close() {
    workspace.close();
  }
}
