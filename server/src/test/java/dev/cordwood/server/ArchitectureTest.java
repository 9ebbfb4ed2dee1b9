package dev.cordwood.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.cordwood");

  @Test
  void noTwoPackagesDependOnEachOther() {
    slices().matching("dev.cordwood.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void modulesDependOneWay() {
    noClasses()
        .that()
        .resideInAPackage("dev.cordwood.storage..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.cordwood.query..", "dev.cordwood.server..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage("dev.cordwood.query..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.cordwood.server..")
        .check(CLASSES);
  }

  /** A route that went round the table would also go round authentication. */
  @Test
  void onlyTheHttpPackageKnowsHelidon() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.cordwood.server.http..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.helidon..")
        .check(CLASSES);
  }
}
