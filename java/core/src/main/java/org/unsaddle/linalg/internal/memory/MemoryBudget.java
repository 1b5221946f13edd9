package org.unsaddle.linalg.internal.memory;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.backend.Selection;

/** How much memory is left, for refusing a job before allocating for it. */
public final class MemoryBudget {
  private static final long UNKNOWN = Long.MAX_VALUE;

  private MemoryBudget() {}

  /** Returns the bytes that the Java heap can still give. Uncollected garbage counts as used. */
  public static long heap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  /** Returns the bytes left for rows and matrices on this back end. */
  public static long forData(Backend backend) {
    if (Selection.storesOffHeap(backend)) {
      return Math.min(physical(), addressSpace());
    }
    long committed = Runtime.getRuntime().freeMemory();
    return Math.min(heap() - committed, physical()) + committed;
  }

  /** Returns what the machine, and the container if there is one, can still give. */
  private static long physical() {
    long available = number(read("/proc/meminfo"), "MemAvailable:");
    if (available == UNKNOWN) {
      return installed();
    }
    long left = available * 1024;
    for (String line : read("/proc/self/cgroup").split("\n")) {
      String path = line.substring(line.lastIndexOf(':') + 1);
      if (line.startsWith("0::")) {
        left = Math.min(left, inGroups("/sys/fs/cgroup", path, "memory.max", "\nanon "));
      } else if (line.contains(":memory:")) {
        left =
            Math.min(
                left,
                inGroups("/sys/fs/cgroup/memory", path, "memory.limit_in_bytes", "\ntotal_rss "));
      }
    }
    return left;
  }

  /** Returns the least room in a control group and those above it. The file cache can give way. */
  public static long inGroups(String mount, String path, String limitFile, String usedKey) {
    long left = UNKNOWN;
    for (int end = path.length(); end >= 0; end = path.lastIndexOf('/', end - 1)) {
      String folder = mount + path.substring(0, end) + '/';
      long limit = number(read(folder + limitFile), "");
      if (limit != UNKNOWN) {
        long used = number('\n' + read(folder + "memory.stat"), usedKey);
        left = Math.min(left, Math.max(0, limit - (used == UNKNOWN ? 0 : used)));
      }
    }
    return left;
  }

  /** Returns the room under {@code ulimit -v}. */
  private static long addressSpace() {
    long limit = number(read("/proc/self/limits"), "Max address space");
    long used = limit == UNKNOWN ? UNKNOWN : number(read("/proc/self/status"), "VmSize:");
    return used == UNKNOWN ? UNKNOWN : Math.max(0, limit - used * 1024);
  }

  /** Other systems count their file cache as used, so their free memory would refuse too much. */
  private static long installed() {
    return ManagementFactory.getOperatingSystemMXBean()
            instanceof com.sun.management.OperatingSystemMXBean system
        ? system.getTotalMemorySize()
        : UNKNOWN;
  }

  /** Returns the number that follows a key, or UNKNOWN for none, "max" or "unlimited". */
  private static long number(String text, String key) {
    int start = text.indexOf(key);
    if (start < 0) {
      return UNKNOWN;
    }
    String rest = text.substring(start + key.length()).stripLeading();
    int end = 0;
    while (end < rest.length() && Character.isDigit(rest.charAt(end))) {
      end++;
    }
    return end == 0 || end > 18 ? UNKNOWN : Long.parseLong(rest, 0, end, 10);
  }

  private static String read(String file) {
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }
}
