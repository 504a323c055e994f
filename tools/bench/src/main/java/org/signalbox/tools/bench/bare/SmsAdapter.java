package org.signalbox.tools.bench.bare;

import org.mobicents.protocols.ss7.map.api.MAPDialog;
import org.mobicents.protocols.ss7.map.api.MAPMessage;
import org.mobicents.protocols.ss7.map.api.errors.MAPErrorMessage;
import org.mobicents.protocols.ss7.map.api.service.sms.AlertServiceCentreRequest;
import org.mobicents.protocols.ss7.map.api.service.sms.AlertServiceCentreResponse;
import org.mobicents.protocols.ss7.map.api.service.sms.ForwardShortMessageRequest;
import org.mobicents.protocols.ss7.map.api.service.sms.ForwardShortMessageResponse;
import org.mobicents.protocols.ss7.map.api.service.sms.InformServiceCentreRequest;
import org.mobicents.protocols.ss7.map.api.service.sms.MAPServiceSmsListener;
import org.mobicents.protocols.ss7.map.api.service.sms.MoForwardShortMessageResponse;
import org.mobicents.protocols.ss7.map.api.service.sms.MtForwardShortMessageRequest;
import org.mobicents.protocols.ss7.map.api.service.sms.MtForwardShortMessageResponse;
import org.mobicents.protocols.ss7.map.api.service.sms.NoteSubscriberPresentRequest;
import org.mobicents.protocols.ss7.map.api.service.sms.ReadyForSMRequest;
import org.mobicents.protocols.ss7.map.api.service.sms.ReadyForSMResponse;
import org.mobicents.protocols.ss7.map.api.service.sms.ReportSMDeliveryStatusRequest;
import org.mobicents.protocols.ss7.map.api.service.sms.ReportSMDeliveryStatusResponse;
import org.mobicents.protocols.ss7.map.api.service.sms.SendRoutingInfoForSMRequest;
import org.mobicents.protocols.ss7.tcap.asn.comp.Problem;

/** Ignores everything that the relay does not act on. */
abstract class SmsAdapter implements MAPServiceSmsListener {
    @Override
    public void onForwardShortMessageRequest(ForwardShortMessageRequest message) {}

    @Override
    public void onForwardShortMessageResponse(ForwardShortMessageResponse message) {}

    @Override
    public void onMoForwardShortMessageResponse(MoForwardShortMessageResponse message) {}

    @Override
    public void onMtForwardShortMessageRequest(MtForwardShortMessageRequest message) {}

    @Override
    public void onMtForwardShortMessageResponse(MtForwardShortMessageResponse message) {}

    @Override
    public void onSendRoutingInfoForSMRequest(SendRoutingInfoForSMRequest message) {}

    @Override
    public void onReportSMDeliveryStatusRequest(ReportSMDeliveryStatusRequest message) {}

    @Override
    public void onReportSMDeliveryStatusResponse(ReportSMDeliveryStatusResponse message) {}

    @Override
    public void onInformServiceCentreRequest(InformServiceCentreRequest message) {}

    @Override
    public void onAlertServiceCentreRequest(AlertServiceCentreRequest message) {}

    @Override
    public void onAlertServiceCentreResponse(AlertServiceCentreResponse message) {}

    @Override
    public void onReadyForSMRequest(ReadyForSMRequest message) {}

    @Override
    public void onReadyForSMResponse(ReadyForSMResponse message) {}

    @Override
    public void onNoteSubscriberPresentRequest(NoteSubscriberPresentRequest message) {}

    @Override
    public void onErrorComponent(MAPDialog dialog, Long invokeId, MAPErrorMessage error) {}

    @Override
    public void onRejectComponent(MAPDialog dialog, Long invokeId, Problem problem, boolean local) {}

    @Override
    public void onInvokeTimeout(MAPDialog dialog, Long invokeId) {}

    @Override
    public void onMAPMessage(MAPMessage message) {}
}
