package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressesTest {
  @ParameterizedTest
  @CsvSource({
    "0:0:0:0:0:0:0:0, ::",
    "::, ::",
    "FD00::1, fd00::1",
    "1:2:3:4:5:6:7::, 1:2:3:4:5:6:7:0",
    "1:2:3:4:5:6:7:8, 1:2:3:4:5:6:7:8",
    "fe80::1%eth0, fe80::1",
    "::ffff:1.2.3.4, ::ffff:102:304",
    "01.2.3.4,",
    "'',",
    ":,",
    ":::,",
    "1::2::3,",
    "1:,",
    ":1,",
    "12345::,",
    "1:2:3:4:5:6:7,",
    "1:2:3:4:5:6:7:8:9,",
    "1:2:3:4::5:6:7:8,",
    "1.2.3.256,",
    "é::,"
  })
  void readsAddresses(String text, String address) {
    byte[] bytes = text.getBytes(UTF_8);
    Ipv6Reader reader = new Ipv6Reader();
    assertThat(
            reader.read(bytes, 0, bytes.length)
                ? new Ipv6(reader.high(), reader.low()).toString()
                : null)
        .isEqualTo(address);
  }

  @Test
  void readsBlocks() {
    assertThat(Addresses.parseBlock("::1/0"))
        .isEqualTo(new Addresses.Block(new Ipv6(0, 0), new Ipv6(-1, -1)));
    assertThat(Addresses.parseBlock("::3:1:1:1:1/63"))
        .isEqualTo(new Addresses.Block(new Ipv6(2, 0), new Ipv6(3, -1)));
    assertThat(Addresses.parseBlock("0.0.1.7/24"))
        .isEqualTo(
            new Addresses.Block(new Ipv6(0, 0xffff_0000_0100L), new Ipv6(0, 0xffff_0000_01ffL)));
    assertThat(Addresses.parseBlock("::/129")).isNull();
  }
}
