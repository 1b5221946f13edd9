package org.unsaddle.io.internal;

/** The bytes that mark a format, written as Latin-1 characters. */
public final class Magic {
  private Magic() {}

  /** Whether bytes begin with the given Latin-1 characters. */
  public static boolean startsWith(byte[] head, String magic) {
    return holds(head, 0, magic);
  }

  public static boolean holds(byte[] head, int offset, String magic) {
    for (int i = 0; i < magic.length(); i++) {
      if (offset + i >= head.length || (head[offset + i] & 0xFF) != magic.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
