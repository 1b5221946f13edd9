package org.unsaddle.data.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalParserTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-0",
        "+.5",
        "5.",
        "1e22",
        "1e23",
        "9007199254740993",
        "9007199254740992.5000001",
        "4.9e-324",
        "2.4e-324",
        "2.2250738585072011e-308",
        "1.7976931348623157e308",
        "1.8e308",
        "1e99999999999",
        "1e-99999999999",
        "0e999",
        "9223372036854775807",
        "0.99999999999999999999",
        "0.000000000000000000000000000000000000001",
        "100000000000000000000000000000000000000e-38"
      })
  void edgesAgreeWithTheJdk(String text) {
    assertAgrees(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        "e5",
        "1e",
        "1e+",
        "1f",
        "1d",
        "3d2",
        "0x10",
        "NaN",
        "Infinity",
        "1 ",
        "1.2.3",
        "--1",
        "1,5"
      })
  void otherTextIsNotANumber(String text) {
    assertEquals(Double.NaN, DecimalParser.parse(text));
  }

  @Test
  void randomDigitsAgreeWithTheJdk() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      assertAgrees((random.nextLong() >> random.nextInt(40)) + "e" + (random.nextInt(660) - 340));
      assertAgrees(Double.toString(random.nextGaussian()));
    }
  }

  @Test
  void valuesNearATieAgreeWithTheJdk() {
    Random random = new Random(2);
    for (int i = 0; i < 5_000; i++) {
      double low = Math.scalb(1 + random.nextDouble(), random.nextInt(200) - 100);
      BigDecimal tie = new BigDecimal(low).add(new BigDecimal(Math.ulp(low) / 2));
      assertAgrees(tie.toString());
      for (int digits = 17; digits <= 21; digits++) {
        assertAgrees(tie.round(new MathContext(digits)).toString());
      }
    }
  }

  private static void assertAgrees(String text) {
    assertEquals(Double.parseDouble(text), DecimalParser.parse(text), text);
  }
}
