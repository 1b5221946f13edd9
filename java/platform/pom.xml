<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.unsaddle</groupId>
    <artifactId>unsaddle-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>unsaddle-platform</artifactId>
  <name>Unsaddle's native code</name>
  <description>OpenBLAS and the C++ kernels, in a classifier jar for each platform.</description>

  <!-- The core builds and tests these files. They are an artifact of their own because Gradle and
       Ivy ignore a dependency on a classifier of the same artifact. -->
  <dependencies>
    <dependency>
      <groupId>org.unsaddle</groupId>
      <artifactId>unsaddle</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>regex-property</goal>
            </goals>
            <configuration>
              <name>unsaddle.platformModule</name>
              <value>${unsaddle.platform}</value>
              <regex>-</regex>
              <replacement>.</replacement>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <classesDirectory>${unsaddle.root}/java/core/target/classes</classesDirectory>
          <!-- The jar without a classifier is empty. -->
          <includes>
            <include>none</include>
          </includes>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>jar</goal>
            </goals>
            <configuration>
              <classifier>${unsaddle.platform}</classifier>
              <includes>
                <include>**/jni/${unsaddle.platform}/*</include>
              </includes>
              <archive>
                <manifestEntries>
                  <Automatic-Module-Name>org.unsaddle.${unsaddle.platformModule}</Automatic-Module-Name>
                </manifestEntries>
              </archive>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
