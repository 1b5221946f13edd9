package org.unsaddle.linalg.internal.backend;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;

/** The memory that the operating system will still give this process, in bytes. */
public final class SystemMemory {
  public static final long UNKNOWN = Long.MAX_VALUE;

  private SystemMemory() {}

  /** Returns what the machine, and the container if there is one, can still give. */
  public static long physical() {
    long available = number(read("/proc/meminfo"), "MemAvailable:");
    if (available == UNKNOWN) {
      return installed();
    }
    return Math.min(available * 1024, inContainer(read("/proc/self/cgroup"), "/sys/fs/cgroup"));
  }

  /** Takes lines of the form id:controllers:path. The path may have colons too. */
  static long inContainer(String groups, String mount) {
    long left = UNKNOWN;
    for (String line : groups.split("\n")) {
      String[] fields = line.split(":", 3);
      if (line.startsWith("0::")) {
        left = Math.min(left, inGroups(mount, fields[2], "memory.max", "\nanon "));
      } else if (fields.length == 3 && fields[1].contains("memory")) {
        left =
            Math.min(
                left,
                inGroups(mount + "/memory", fields[2], "memory.limit_in_bytes", "\ntotal_rss "));
      }
    }
    return left;
  }

  /** Returns the least room in a control group and those above it. The file cache can give way. */
  private static long inGroups(String mount, String path, String limitFile, String usedKey) {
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

  /** Returns the room under {@code ulimit -v} and {@code ulimit -d}. */
  public static long mappable() {
    long addresses = room(number(read("/proc/self/limits"), "Max address space"), "VmSize:");
    return Math.min(addresses, writable());
  }

  /** Returns the room under {@code ulimit -d}, which also bounds the growth of the heap. */
  public static long writable() {
    return room(number(read("/proc/self/limits"), "Max data size"), "VmData:");
  }

  private static long room(long limit, String usedKey) {
    long used = limit == UNKNOWN ? UNKNOWN : number(read("/proc/self/status"), usedKey);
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
