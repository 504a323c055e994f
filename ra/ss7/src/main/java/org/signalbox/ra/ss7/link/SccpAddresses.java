package org.signalbox.ra.ss7.link;

import org.mobicents.protocols.ss7.indicator.NatureOfAddress;
import org.mobicents.protocols.ss7.indicator.NumberingPlan;
import org.mobicents.protocols.ss7.indicator.RoutingIndicator;
import org.mobicents.protocols.ss7.sccp.SccpProtocolVersion;
import org.mobicents.protocols.ss7.sccp.impl.parameter.BCDEvenEncodingScheme;
import org.mobicents.protocols.ss7.sccp.impl.parameter.BCDOddEncodingScheme;
import org.mobicents.protocols.ss7.sccp.impl.parameter.GlobalTitle0010Impl;
import org.mobicents.protocols.ss7.sccp.impl.parameter.GlobalTitle0011Impl;
import org.mobicents.protocols.ss7.sccp.impl.parameter.GlobalTitle0100Impl;
import org.mobicents.protocols.ss7.sccp.impl.parameter.ParameterFactoryImpl;
import org.mobicents.protocols.ss7.sccp.impl.parameter.SccpAddressImpl;
import org.mobicents.protocols.ss7.sccp.message.ParseException;
import org.mobicents.protocols.ss7.sccp.parameter.GlobalTitle;
import org.mobicents.protocols.ss7.sccp.parameter.GlobalTitle0001;
import org.mobicents.protocols.ss7.sccp.parameter.GlobalTitle0010;
import org.mobicents.protocols.ss7.sccp.parameter.GlobalTitle0011;
import org.mobicents.protocols.ss7.sccp.parameter.GlobalTitle0100;
import org.mobicents.protocols.ss7.sccp.parameter.ParameterFactory;
import org.mobicents.protocols.ss7.sccp.parameter.SccpAddress;
import org.signalbox.ra.api.map.SccpParty;

/** Converts between jSS7's SCCP addresses, the services' parties and the octets of Q.713 section 3.4. */
public final class SccpAddresses {
    static final ParameterFactory PARAMETERS = new ParameterFactoryImpl();
    /** Leaves room for data in every segment, whatever the other address is. */
    private static final int LONGEST = 32;

    private static final int NATIONAL_FORMAT = 0x80;

    private SccpAddresses() {}

    /** Returns an address that is routed on its international title. */
    public static SccpAddress of(SccpParty party) {
        NumberingPlan plan = switch (party.plan()) {
            case E164 -> NumberingPlan.ISDN_TELEPHONY;
            case E212 -> NumberingPlan.LAND_MOBILE;
            case E214 -> NumberingPlan.ISDN_MOBILE;
            case OTHER -> NumberingPlan.UNKNOWN;
        };
        GlobalTitle title = new GlobalTitle0100Impl(
                party.digits(),
                party.translationType(),
                party.digits().length() % 2 == 0 ? BCDEvenEncodingScheme.INSTANCE : BCDOddEncodingScheme.INSTANCE,
                plan,
                NatureOfAddress.INTERNATIONAL);
        return new SccpAddressImpl(RoutingIndicator.ROUTING_BASED_ON_GLOBAL_TITLE, title, 0, party.subsystem());
    }

    public static SccpParty party(SccpAddress address) {
        GlobalTitle title = address.getGlobalTitle();
        int subsystem = Math.max(0, address.getSubsystemNumber());
        if (title instanceof GlobalTitle0100 full) {
            return new SccpParty(
                    title.getDigits(), subsystem, full.getTranslationType(), plan(full.getNumberingPlan()));
        }
        if (title instanceof GlobalTitle0011 planned) {
            return new SccpParty(
                    title.getDigits(), subsystem, planned.getTranslationType(), plan(planned.getNumberingPlan()));
        }
        if (title instanceof GlobalTitle0010 typed) {
            return new SccpParty(title.getDigits(), subsystem, typed.getTranslationType(), SccpParty.Plan.OTHER);
        }
        return new SccpParty(
                title == null ? "" : title.getDigits(),
                subsystem,
                0,
                title instanceof GlobalTitle0001 ? SccpParty.Plan.E164 : SccpParty.Plan.OTHER);
    }

    private static SccpParty.Plan plan(NumberingPlan plan) {
        return switch (plan) {
            case ISDN_TELEPHONY -> SccpParty.Plan.E164;
            case LAND_MOBILE -> SccpParty.Plan.E212;
            case ISDN_MOBILE -> SccpParty.Plan.E214;
            default -> SccpParty.Plan.OTHER;
        };
    }

    static SccpAddress onSubsystem(int pointCode, int subsystem) {
        return new SccpAddressImpl(RoutingIndicator.ROUTING_BASED_ON_DPC_AND_SSN, null, pointCode, subsystem);
    }

    static boolean isRoutedOnTitle(SccpAddress address) {
        return address.getAddressIndicator().getRoutingIndicator() == RoutingIndicator.ROUTING_BASED_ON_GLOBAL_TITLE;
    }

    /** A sender that routes on subsystem may leave out its point code, which is then the OPC (Q.714 section 2.7.5). */
    static SccpAddress completed(SccpAddress calling, int opc) {
        return isRoutedOnTitle(calling) || calling.getAddressIndicator().isPCPresent()
                ? calling
                : new SccpAddressImpl(
                        RoutingIndicator.ROUTING_BASED_ON_DPC_AND_SSN,
                        calling.getGlobalTitle(),
                        opc,
                        calling.getSubsystemNumber());
    }

    static SccpAddress withTranslationType(SccpAddress address, int type) {
        GlobalTitle title = address.getGlobalTitle();
        if (title instanceof GlobalTitle0100 full) {
            title = new GlobalTitle0100Impl(
                    full.getDigits(),
                    type,
                    full.getEncodingScheme(),
                    full.getNumberingPlan(),
                    full.getNatureOfAddress());
        } else if (title instanceof GlobalTitle0011 planned) {
            title = new GlobalTitle0011Impl(
                    planned.getDigits(), type, planned.getEncodingScheme(), planned.getNumberingPlan());
        } else if (title instanceof GlobalTitle0010) {
            title = new GlobalTitle0010Impl(title.getDigits(), type);
        }
        return withTitle(address, title);
    }

    private static SccpAddress withTitle(SccpAddress address, GlobalTitle title) {
        return new SccpAddressImpl(
                address.getAddressIndicator().getRoutingIndicator(),
                title,
                address.getSignalingPointCode(),
                address.getSubsystemNumber());
    }

    static byte[] encode(SccpAddress address, Variant variant) throws SccpException {
        byte[] usual = variant == Variant.ITU ? UsualAddress.encode(address) : null;
        if (usual != null) {
            return usual;
        }
        SccpAddress encodable = address;
        // T1.112.3 has no title with a nature of address, and jSS7 would write one under the indicator for none.
        if (variant == Variant.ANSI && address.getGlobalTitle() instanceof GlobalTitle0100 full) {
            encodable = withTitle(
                    address,
                    new GlobalTitle0011Impl(
                            full.getDigits(),
                            full.getTranslationType(),
                            full.getEncodingScheme(),
                            full.getNumberingPlan()));
        }
        try {
            byte[] octets = ((SccpAddressImpl) encodable)
                    .encode(true, variant == Variant.ANSI ? SccpProtocolVersion.ANSI : SccpProtocolVersion.ITU);
            if (octets.length <= LONGEST) {
                return octets;
            }
        } catch (ParseException | RuntimeException e) {
            throw SccpException.malformed("an address that cannot be encoded");
        }
        throw SccpException.malformed("an address of more than " + LONGEST + " octets");
    }

    static SccpAddress decode(byte[] octets, Variant variant) throws SccpException {
        if (octets.length == 0 || octets.length > LONGEST) {
            throw SccpException.malformed("an address of " + octets.length + " octets");
        }
        SccpAddress usual = variant == Variant.ITU ? UsualAddress.decode(octets) : null;
        if (usual != null) {
            return usual;
        }
        boolean ansi = variant == Variant.ANSI && (octets[0] & NATIONAL_FORMAT) != 0;
        // jSS7 reads past the end of a short address without noticing.
        if (octets.length < shortest(octets[0], ansi)) {
            throw SccpException.malformed("an address that is cut short");
        }
        SccpAddressImpl address = new SccpAddressImpl();
        try {
            address.decode(octets, PARAMETERS, ansi ? SccpProtocolVersion.ANSI : SccpProtocolVersion.ITU);
        } catch (ParseException | RuntimeException e) {
            throw SccpException.malformed("an address that cannot be decoded");
        }
        if (address.getGlobalTitle() instanceof GlobalTitle0100 full && full.getNatureOfAddress() == null) {
            throw SccpException.malformed("an unknown nature of address");
        }
        return address;
    }

    private static int shortest(int indicator, boolean ansi) throws SccpException {
        int form = indicator >> 2 & 0x0F;
        if (form > (ansi ? 2 : 4)) {
            throw SccpException.malformed("global title indicator " + form);
        }
        int title = switch (form) {
            case 0 -> 0;
            case 1 -> ansi ? 3 : 2;
            default -> form;
        };
        int low = indicator & 1;
        int high = indicator >> 1 & 1;
        return 1 + title + (ansi ? low + 3 * high : 2 * low + high);
    }
}
