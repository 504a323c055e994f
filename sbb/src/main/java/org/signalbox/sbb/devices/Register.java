package org.signalbox.sbb.devices;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.sms.Imsi;
import org.signalbox.sms.MessageId;
import org.signalbox.sms.Msisdn;

/**
 * The devices, their pairings and their routes, in this node or in a management server. Nothing is cached, so a removal
 * holds from its commit on. A stage fails while the register cannot be asked.
 */
public interface Register {
    CompletionStage<Standing> lookUp(Query query);

    /** Begins a pairing. A new code takes the place of the one that the device asked for before for this phone. */
    CompletionStage<Invitation> invite(Invite invite);

    /** Completes a pairing, or counts a wrong try. A repeat of the phone's last attempt changes nothing. */
    CompletionStage<Standing> confirm(Confirm confirm);

    /** Ends a pairing, and voids a request for it. */
    CompletionStage<Removal> unpair(Unpair unpair);

    /** Notes where a device is, unless its code has since been given another IMSI. */
    CompletionStage<?> locate(Device device);

    /** Names a device by its code or its IMSI, and perhaps a partner by its number or its account. */
    record Query(
            @Nullable String device,
            @Nullable Imsi imsi,
            @Nullable String number,
            @Nullable String account) {
        public Query {
            if ((device == null) == (imsi == null)) {
                throw new SettingException("device", "expected either a device or an imsi");
            }
            if (number != null && account != null) {
                throw new SettingException("number", "expected a number or an account, but not both");
            }
        }

        static Query of(String device, @Nullable String number) {
            return new Query(device, null, number, null);
        }

        boolean isAnsweredBy(Standing standing) {
            Device found = standing.device();
            Pairing pairing = standing.pairing();
            return (found == null || found.code().equals(device) || found.imsi().equals(imsi))
                    && (pairing == null
                            || pairing.number().equals(number)
                            || (account != null && account.equals(pairing.account())));
        }
    }

    /**
     * What the register has on a device and a partner.
     *
     * @param paired always given, so that an empty answer is not taken for a no
     * @param id differs each time that the two are paired anew
     */
    record Standing(
            boolean paired,
            @Nullable Device device,
            @Nullable Pairing pairing,
            @Nullable String id) {
        static final Standing NONE = new Standing(false, null, null, null);

        public Standing {
            boolean whole = device != null
                    && pairing != null
                    && id != null
                    && pairing.device().equals(device.code());
            if (paired ? !whole : pairing != null) {
                throw new SettingException(
                        "paired", "expected true with a device, its pairing and an id, or else false");
            }
        }
    }

    /** A device asks for a phone. */
    record Invite(String device, Msisdn phone) {}

    /** The answer to a device's request. Only an invitation that is issued has a code. */
    record Invitation(
            Result result, @Nullable String code, @Nullable Duration life) {
        public Invitation {
            if (result == Result.ISSUED && (life == null || code == null || !code.matches("\\d{8}"))) {
                throw new SettingException("code", "expected 8 digits, with their life");
            }
        }

        static Invitation refused(Result result) {
            return new Invitation(result, null, null);
        }

        @Override
        public String toString() {
            return "Invitation[" + result + "]";
        }

        /** Whether there is a code, and if not then why. */
        public enum Result {
            ISSUED,
            UNKNOWN_DEVICE,
            ALREADY_PAIRED,
            TOO_MANY_PARTNERS,
            TOO_MANY_REQUESTS
        }
    }

    /** A phone returns a code, in the message that {@code attempt} names. */
    record Confirm(Msisdn phone, String code, MessageId attempt) {
        @Override
        public String toString() {
            return "Confirm[" + attempt + "]";
        }
    }

    /** Names a pairing by its device and its partner's number. */
    record Unpair(String device, String number) {}

    /** Whether there was a pairing. */
    record Removal(boolean removed) {}
}
