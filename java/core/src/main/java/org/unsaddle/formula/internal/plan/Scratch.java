package org.unsaddle.formula.internal.plan;

import org.unsaddle.formula.internal.kernel.Kernels;
import org.unsaddle.formula.internal.kernel.Workspace;
import org.unsaddle.linalg.internal.Engine;

/**
 * The memory that all the steps of a program share, as they run one at a time: for each thread the
 * registers of chains and then the matrices of a block, and the partial sums of a pass.
 */
final class Scratch {
  private final Workspace workspace;
  private long registers;
  private long blocks;
  private long partials;
  private int start;

  Scratch(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Asks for room, each part of it a multiple of 8 entries. */
  void require(long forRegisters, long forBlocks, long forPartials) {
    registers = Math.max(registers, forRegisters);
    blocks = Math.max(blocks, forBlocks);
    partials = Math.max(partials, forPartials);
  }

  /** Sets the memory aside, once every step has asked. */
  void reserve() {
    start = workspace.reserve(partials + engine().threads() * (registers + blocks));
  }

  Engine engine() {
    return workspace.engine();
  }

  /** A worker's kernels, set to its own scratch space and to partial sums at this offset. */
  Kernels kernels(int worker, int partialsOffset) {
    Kernels kernels = workspace.kernels(worker);
    kernels.use(
        (int) (start + partials + worker * (registers + blocks) + registers),
        start + partialsOffset);
    return kernels;
  }
}
