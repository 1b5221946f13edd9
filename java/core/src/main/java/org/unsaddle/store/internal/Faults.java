package org.unsaddle.store.internal;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.unsaddle.io.InputException;

/** Puts the faults of stored files into words. */
public final class Faults {
  private Faults() {}

  /** Why an operation failed, without the file's name. */
  public static String reason(IOException failure) {
    String message = Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
    if (failure instanceof AccessDeniedException) {
      return "Permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "No such file or folder";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "A file of that name is in the way";
    }
    if (failure instanceof FileSystemException fault && fault.getReason() != null) {
      return fault.getReason();
    }
    if (failure instanceof FileNotFoundException && message.endsWith(")")) {
      return message.substring(message.lastIndexOf('(') + 1, message.length() - 1);
    }
    return message;
  }

  static InputException unreadable(Path file, IOException failure) {
    return new InputException(file.toString(), 0, "cannot be read: " + reason(failure), failure);
  }

  static void requireVersion(Path file, int found, int newest) {
    if (found > newest) {
      throw new InputException(
          file.toString(),
          0,
          "it has format version "
              + found
              + ", and this release reads up to version "
              + newest
              + "; use a newer Unsaddle");
    }
  }
}
