package org.signalbox.ra.ss7.link;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.signalbox.ra.api.map.SccpParty;
import org.signalbox.ra.api.settings.Default;
import org.signalbox.ra.api.settings.Range;
import org.signalbox.ra.api.settings.SettingException;
import org.signalbox.sms.GlobalTitle;

/**
 * A global-title route. The first four components say which called parties it is for.
 *
 * @param to the point codes that share the traffic
 * @param backup the point codes that are used while none of those is reachable
 * @param rate the most new dialogs a second
 */
public record RouteSettings(
        @Nullable String prefix,
        SccpParty.@Nullable Plan numberingPlan,
        @Nullable @Range(max = 255) Integer translationType,
        @Nullable @Range(min = 1, max = 255) Integer subsystem,
        List<PointCode> to,
        @Default("[]") List<PointCode> backup,
        @Nullable @Range(max = 255) Integer setTranslationType,
        @Nullable GlobalTitle callingTitle,
        @Nullable GlobalTitle serviceCentre,
        @Nullable @Range(min = 1) Integer rate) {

    public RouteSettings {
        to = List.copyOf(to);
        backup = List.copyOf(backup);
        if (prefix != null && !prefix.matches("\\d{0,20}")) {
            throw new SettingException("prefix", "expected up to 20 digits");
        }
        if (to.isEmpty()) {
            throw new SettingException("to", "expected at least one point code");
        }
    }

    public static RouteSettings of(String prefix, int pointCode) {
        return new RouteSettings(
                prefix, null, null, null, List.of(PointCode.of(pointCode)), List.of(), null, null, null, null);
    }

    public RouteSettings forPlan(SccpParty.Plan plan) {
        return new RouteSettings(
                prefix,
                plan,
                translationType,
                subsystem,
                to,
                backup,
                setTranslationType,
                callingTitle,
                serviceCentre,
                rate);
    }

    public RouteSettings forTranslationType(int type) {
        return new RouteSettings(
                prefix,
                numberingPlan,
                type,
                subsystem,
                to,
                backup,
                setTranslationType,
                callingTitle,
                serviceCentre,
                rate);
    }

    public RouteSettings forSubsystem(int number) {
        return new RouteSettings(
                prefix,
                numberingPlan,
                translationType,
                number,
                to,
                backup,
                setTranslationType,
                callingTitle,
                serviceCentre,
                rate);
    }

    public RouteSettings withBackup(int pointCode) {
        return new RouteSettings(
                prefix,
                numberingPlan,
                translationType,
                subsystem,
                to,
                List.of(PointCode.of(pointCode)),
                setTranslationType,
                callingTitle,
                serviceCentre,
                rate);
    }

    public RouteSettings withTranslationType(int type) {
        return new RouteSettings(
                prefix, numberingPlan, translationType, subsystem, to, backup, type, callingTitle, serviceCentre, rate);
    }

    public RouteSettings withCallingTitle(GlobalTitle title) {
        return new RouteSettings(
                prefix,
                numberingPlan,
                translationType,
                subsystem,
                to,
                backup,
                setTranslationType,
                title,
                serviceCentre,
                rate);
    }

    public RouteSettings withServiceCentre(GlobalTitle address) {
        return new RouteSettings(
                prefix,
                numberingPlan,
                translationType,
                subsystem,
                to,
                backup,
                setTranslationType,
                callingTitle,
                address,
                rate);
    }

    public RouteSettings withRate(int perSecond) {
        return new RouteSettings(
                prefix,
                numberingPlan,
                translationType,
                subsystem,
                to,
                backup,
                setTranslationType,
                callingTitle,
                serviceCentre,
                perSecond);
    }

    String digits() {
        return requireNonNullElse(prefix, "");
    }

    /** Spells out whom the route is for, such as {@code 99921* tt 128}. */
    String name() {
        return digits() + "*"
                + (numberingPlan == null ? "" : " " + numberingPlan.name().toLowerCase(Locale.ROOT))
                + (translationType == null ? "" : " tt " + translationType)
                + (subsystem == null ? "" : " ssn " + subsystem);
    }
}
