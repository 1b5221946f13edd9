package org.unsaddle.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;

/** The version of this library. */
public final class Version {
  /** Unlike the manifest, this survives when an application repacks the library. */
  private static final String RECORD = "/META-INF/maven/org.unsaddle/unsaddle/pom.properties";

  private static final String UNPACKAGED = "development";

  private Version() {}

  /** The Maven version, or {@code development} for classes outside a jar. */
  public static String current() {
    Properties properties = new Properties();
    try (InputStream in = Version.class.getResourceAsStream(RECORD)) {
      if (in != null) {
        properties.load(in);
      }
    } catch (IOException unreadable) {
      return UNPACKAGED;
    }
    return properties.getProperty("version", UNPACKAGED);
  }
}
