package org.unsaddle.linalg.internal.backend;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SystemMemoryTest {
  @TempDir Path mount;

  private long left(String groups) {
    return SystemMemory.inContainer(groups, mount.toString());
  }

  @Test
  void theTightestControlGroupBoundsMemory() throws IOException {
    Path inner = Files.createDirectories(mount.resolve("job/step"));
    Files.writeString(inner.resolve("memory.max"), "max\n");
    Files.writeString(mount.resolve("job/memory.max"), "1000\n");
    Files.writeString(mount.resolve("job/memory.stat"), "anon 300\nfile 600\n");
    Files.writeString(mount.resolve("memory.max"), "5000\n");
    assertEquals(700, left("0::/job/step\n"));
    assertEquals(5000, left("0::/\n"));
    assertEquals(SystemMemory.UNKNOWN, left(""));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPathMayHaveColonsAsContainerdWritesThem() throws IOException {
    String path = "system.slice/pod1.slice:cri-containerd:0a1b";
    Files.writeString(Files.createDirectories(mount.resolve(path)).resolve("memory.max"), "900\n");
    assertEquals(900, left("0::/" + path + "\n"));
    Path older = Files.createDirectories(mount.resolve("memory").resolve(path));
    Files.writeString(older.resolve("memory.limit_in_bytes"), "800\n");
    assertEquals(800, left("5:cpu:/other\n4:memory:/" + path + "\n"));
  }
}
