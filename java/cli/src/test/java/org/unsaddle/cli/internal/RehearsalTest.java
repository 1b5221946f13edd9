package org.unsaddle.cli.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.testing.TestFiles;

class RehearsalTest {
  /** The launcher ignores a failure, which would show only as slower starts. */
  @Test
  void everyCommandRuns(@TempDir Path scratch) throws IOException {
    assertEquals(0, Rehearsal.run(TestFiles.root().resolve("testdata"), scratch));
  }
}
