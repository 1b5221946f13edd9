package org.unsaddle.formula.internal.kernel;

import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;

/** An oracle's memory, with the kernels that each thread runs on it. */
public final class Workspace extends WorkMemory {
  private final Kernels[] kernels;

  /** An empty workspace. */
  public Workspace(Engine engine) {
    super(engine);
    kernels = new Kernels[engine.threads()];
    boolean compiled = engine.backend() == Backend.NATIVE;
    for (int worker = 0; worker < kernels.length; worker++) {
      kernels[worker] = compiled ? new NativeKernels(this) : new PortableKernels(this);
    }
  }

  /** The kernels of one of the engine's workers. */
  public Kernels kernels(int worker) {
    return kernels[worker];
  }
}
