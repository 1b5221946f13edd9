package org.unsaddle.cli.internal.output;

import java.nio.file.Path;
import java.util.List;
import org.unsaddle.io.InputException;
import org.unsaddle.store.internal.Folder;

/** Opens the folder of {@code --out}. */
public final class OutputFolder {
  private OutputFolder() {}

  /**
   * Claims a folder in which {@code files} will be written.
   *
   * @throws InputException if it is unwritable or in use, or holds one of them and must not
   */
  public static Folder claim(Path path, List<String> files, boolean overwrite) {
    Folder folder = Folder.claim(path);
    try {
      if (!overwrite) {
        requireNone(folder, files);
      }
      return folder;
    } catch (InputException earlier) {
      folder.close();
      throw earlier;
    }
  }

  public static void requireNone(Folder folder, List<String> files) {
    for (String name : files) {
      if (folder.holds(name)) {
        throw new InputException(
            folder.path().toString(),
            0,
            "it holds an earlier result ("
                + name
                + "); choose another folder, or replace it with --overwrite");
      }
    }
  }
}
