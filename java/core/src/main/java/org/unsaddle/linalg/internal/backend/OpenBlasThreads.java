package org.unsaddle.linalg.internal.backend;

import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.LongPointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.presets.openblas_nolapack.MklSetNumThreadsLocal;
import org.bytedeco.openblas.presets.openblas_nolapack.SetNumThreads;

/**
 * OpenBLAS's thread count, which the whole process shares. The preset's own accessors will not do:
 * one only remembers what was last set through it, and the other also changes MKL's.
 */
public final class OpenBlasThreads {
  private final SetNumThreads setter = new SetNumThreads(function("openblas_set_num_threads"));

  /** Borrowed for its C type, int(int); the getter ignores the argument. */
  private final MklSetNumThreadsLocal getter =
      new MklSetNumThreadsLocal(function("openblas_get_num_threads"));

  public int get() {
    return getter.call(0);
  }

  public void set(int threads) {
    setter.call(threads);
  }

  /** Lays out a FunctionPointer by hand, as its constructor would count against JavaCPP's cap. */
  private static Pointer function(String name) {
    Pointer address = Loader.addressof(name);
    if (address == null || address.isNull()) {
      throw new UnsatisfiedLinkError("OpenBLAS has no " + name);
    }
    return new LongPointer(Pointer.calloc(2, Long.BYTES)).put(address.address());
  }
}
