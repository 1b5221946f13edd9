package org.unsaddle.linalg.internal.backend;

import java.util.Locale;

/** A build of the kernels. The native ones are numbered as in native/src/dispatch.h. */
public enum InstructionSet {
  BASELINE,
  AVX2,
  AVX512,
  /** The Java kernels. */
  PORTABLE;

  /** Returns the lower-case name. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
