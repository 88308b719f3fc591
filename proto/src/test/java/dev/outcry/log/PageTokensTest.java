package dev.outcry.log;

import static dev.outcry.v1.Side.SIDE_SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.log.v1.PageMark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageTokensTest {
  @Test
  void theLongestMarkComesBack() {
    PageMark mark =
        PageMark.newBuilder()
            .setSymbol("S".repeat(32))
            .setSide(SIDE_SELL)
            .setPrice(Long.MAX_VALUE)
            .setRank(-1)
            .setAccount("語".repeat(64))
            .setOrderId(-1)
            .build();

    assertThat(PageTokens.parse(PageTokens.of(mark))).isEqualTo(mark);
    assertThat(PageTokens.parse("")).isEqualTo(PageMark.getDefaultInstance());
  }

  @ParameterizedTest
  @ValueSource(strings = {"not a token", "____", "EAE"})
  void otherTextIsRefused(String token) {
    assertThatThrownBy(() -> PageTokens.parse(token))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("page_token");
  }
}
