package org.unsaddle.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.cli.Main;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrls(Set.copyOf(List.of(home(Unsaddle.class), home(Main.class))));

  private static URL home(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  @Test
  void dependenciesPointOneWay() {
    var layers =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture()
            .layer("facade")
            .definedBy("org.unsaddle", "org.unsaddle.internal..", "org.unsaddle.store..");
    for (String name :
        "cli solver certificate curvature problem model formula io data linalg".split(" ")) {
      layers = layers.layer(name).definedBy("org.unsaddle." + name + "..");
    }
    layers = layers.whereLayer("cli").mayNotBeAccessedByAnyLayer();
    layers = layers.whereLayer("certificate").mayOnlyAccessLayers("curvature", "problem", "linalg");
    layers =
        layers
            .whereLayer("solver")
            .mayOnlyAccessLayers("certificate", "curvature", "problem", "linalg");
    layers = layers.whereLayer("curvature").mayOnlyAccessLayers("problem", "linalg");
    layers = layers.whereLayer("problem").mayOnlyAccessLayers("linalg");
    layers = layers.whereLayer("model").mayOnlyAccessLayers("problem", "data", "linalg");
    layers = layers.whereLayer("formula").mayOnlyAccessLayers("problem", "data", "linalg");
    layers = layers.whereLayer("io").mayOnlyAccessLayers("data", "linalg");
    layers = layers.whereLayer("data").mayOnlyAccessLayers("linalg");
    layers.whereLayer("linalg").mayNotAccessAnyLayer().check(CLASSES);
  }

  @Test
  void internalPackagesFormNoCycle() {

    requireNoCycle(JavaClass::getPackageName);
  }

  @Test
  void internalFilesFormNoCycle() {
    // Derivative rules name each other: the adjoint of a gather is a scatter, and the reverse.

    requireNoCycle(type -> type.getName().replaceFirst("\\$.*", ""), "formula.internal.graph");
  }

  /**
   * Published types are left out, for one such as Objective is both what its layer implements and
   * the factory of those implementations. The layers above still bind them.
   */
  private void requireNoCycle(Function<JavaClass, String> unit, String... exemptPackages) {
    SliceAssignment units =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            boolean exempt =
                Stream.of(exemptPackages)
                    .anyMatch(name -> type.getPackageName().equals("org.unsaddle." + name));
            return !exempt && (isInternal(type) || type.getName().startsWith("org.unsaddle.cli."))
                ? SliceIdentifier.of(unit.apply(type))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "internal code";
          }
        };
    slices().assignedFrom(units).should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyLinalgCallsNativeCodeOrBlas() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.unsaddle.linalg.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.bytedeco..", "dev.ludovic..", "org.netlib..")
        .check(CLASSES);
  }

  @Test
  void theLibraryNeitherPrintsNorExits() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.unsaddle.cli..")
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CLASSES);
  }

  @Test
  void everyPackageIsCheckedForNulls() {
    List<String> unchecked =
        CLASSES.stream()
            .filter(type -> !type.getPackage().isAnnotatedWith(NullMarked.class))
            .map(JavaClass::getPackageName)
            .distinct()
            .toList();
    // The bindings are also compiled on their own, with nothing but JavaCPP on the class path.
    assertEquals(List.of("org.unsaddle.linalg.internal.jni"), unchecked);
  }

  @Test
  void publicSignaturesNameNoInternalType() {
    List<String> leaks = new ArrayList<>();
    for (JavaClass type : CLASSES) {
      if (!isPublished(type)) {
        continue;
      }
      Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream())
          .filter(parent -> parent.getAllInvolvedRawTypes().stream().anyMatch(this::isInternal))
          .forEach(parent -> leaks.add(type.getName() + " is a " + parent.getName()));
      for (JavaMember member : type.getMembers()) {
        if (isVisible(member.getModifiers())
            && member.getAllInvolvedRawTypes().stream().anyMatch(this::isInternal)) {
          leaks.add(member.getFullName());
        }
      }
    }
    assertEquals(List.of(), leaks);
  }

  private boolean isPublished(JavaClass type) {
    return !isInternal(type)
        && !type.getName().startsWith("org.unsaddle.cli.")
        && isVisible(type.getModifiers())
        && type.getEnclosingClass().map(this::isPublished).orElse(true);
  }

  private boolean isInternal(JavaClass type) {
    return type.getName().contains(".internal.");
  }

  private static boolean isVisible(Set<JavaModifier> modifiers) {
    return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
  }
}
