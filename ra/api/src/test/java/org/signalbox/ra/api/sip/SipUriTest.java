package org.signalbox.ra.api.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SipUriTest {
    @ParameterizedTest
    @CsvSource({
        "SIP:Ada@EXAMPLE.org, sip:Ada@example.org",
        "ada@example.org, sip:ada@example.org",
        "sip:%61_%7eb%2fc%40@example.org:5080;transport=tcp;maddr=x, sip:a_~b%2Fc%40@example.org:5080",
        "sip:+1234@example.org;USER=phone;lr, sip:+1234@example.org;user=phone",
        "sip:a$b@[::1], sip:a$b@[::1]"
    })
    void hasOneSpelling(String written, String canonical) {
        assertThat(SipUri.parse(written)).hasToString(canonical).isEqualTo(SipUri.parse(canonical));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "ada",
                "sip:",
                "sip:@x",
                "sip:a:secret@x",
                "sip:a@x?Route=y",
                "sip:a@x\r\nTo: y",
                "sip:a>@x",
                "sip:a%4@x",
                "sip:é@x",
                "sips:a@x",
                "mailto:a@x"
            })
    void refusesWhatIsNoPlainAddress(String text) {
        assertThatThrownBy(() -> SipUri.parse(text)).hasMessageStartingWith("expected a");
    }

    @Test
    void hasALimit() {
        assertThat(SipUri.parse("sip:" + "a".repeat(506) + "@x").text()).hasSize(SipUri.LONGEST);
        assertThatThrownBy(() -> SipUri.parse("sip:" + "a".repeat(507) + "@x")).hasMessageContaining("up to 512");
    }
}
