package org.unsaddle.data.internal;

import java.util.List;

/**
 * A running 64-bit hash that tells data sets apart. Checkpoints store it, so it must not change.
 */
public final class Fingerprint {
  private static final long ODD = 0x9E3779B97F4A7C15L;

  private long hash = 0x243F6A8885A308D3L;

  /** A hash of a row's entries to which zeros add nothing, so that dense and sparse rows agree. */
  public static long ofEntries(int[] columns, double[] values, int count) {
    long sum = 0;
    for (int k = 0; k < count; k++) {
      long bits = Double.doubleToRawLongBits(values[k] + 0.0);
      long mixed = (bits ^ (bits >>> 32)) * (columns[k] * 0x3C6EF372FE94F82AL + ODD);
      sum += (mixed ^ (mixed >>> 29)) * ODD;
    }
    return sum;
  }

  /** Mixes in an integer. */
  public Fingerprint add(long value) {
    long mixed = (hash ^ value) * ODD;
    hash = mixed ^ (mixed >>> 29);
    return this;
  }

  /** Mixes in a number; the two zeros count as one. */
  public Fingerprint add(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return add(bits ^ (bits >>> 32));
  }

  /** Mixes in a list of texts. */
  public Fingerprint add(List<String> texts) {
    for (String text : texts) {
      add(text.length());
      for (int i = 0; i < text.length(); i++) {
        add(text.charAt(i));
      }
    }
    return add(texts.size());
  }

  /** The hash of everything added. */
  public long value() {
    return hash;
  }
}
