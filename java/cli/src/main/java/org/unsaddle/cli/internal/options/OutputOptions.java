package org.unsaddle.cli.internal.options;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a result goes, and in what form. */
public final class OutputOptions {
  @Option(
      names = "--out",
      order = 500,
      paramLabel = "DIR",
      description = "Save the result in this folder.")
  private @Nullable Path folder;

  @Option(names = "--overwrite", order = 502, description = "Replace an earlier result in DIR.")
  private boolean overwrite;

  @Option(names = "--json", order = 900, description = "Print one JSON object.")
  private boolean json;

  public @Nullable Path folder() {
    if (folder == null && overwrite) {
      throw new IllegalArgumentException("--overwrite needs --out.");
    }
    if (folder != null && folder.toString().isEmpty()) {
      throw new IllegalArgumentException("--out needs the name of a folder.");
    }
    return folder;
  }

  public boolean overwrite() {
    return overwrite;
  }

  public boolean json() {
    return json;
  }
}
