package org.unsaddle.io;

import org.jspecify.annotations.Nullable;

/**
 * A file that cannot be read as asked. The message names the file, the line if there is one, the
 * cause, and the command line's flag for any {@link ReadOptions option} that would settle it.
 */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String file;
  private final long line;
  private final String reason;

  /** A fault at a line, counted from 1, or in the file as a whole if that is 0. */
  public InputException(String file, long line, String reason) {
    this(file, line, reason, null);
  }

  /** A fault that another exception revealed. */
  public InputException(String file, long line, String reason, @Nullable Throwable cause) {
    super(file + (line > 0 ? ", line " + line : "") + ": " + reason, cause);
    this.file = file;
    this.line = line;
    this.reason = reason;
  }

  /** The file, as the caller named it. */
  public String file() {
    return file;
  }

  /** The line, counted from 1, or 0 if the fault is not on one line. */
  public long line() {
    return line;
  }

  /** What is wrong, without the file and line. */
  public String reason() {
    return reason;
  }
}
