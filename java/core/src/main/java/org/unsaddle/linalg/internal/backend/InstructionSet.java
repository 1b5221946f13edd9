package org.unsaddle.linalg.internal.backend;

import java.util.Locale;

/** A build of the kernels. The native ones are numbered as in native/src/dispatch.h. */
public enum InstructionSet {
  BASELINE,
  AVX2,
  AVX512,
  NEON,
  /** The Java kernels. */
  PORTABLE;

  /** Returns whether a processor with this instruction set also runs the other. */
  public boolean includes(InstructionSet other) {
    return other == this
        || (other == BASELINE && this != PORTABLE)
        || (other == AVX2 && this == AVX512);
  }

  /** Returns the lower-case name. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
