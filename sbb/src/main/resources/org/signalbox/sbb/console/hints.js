// What a schema cannot say of a field. A kind that is not here is edited all the same.

export const HINTS = {
  accounts: {
    name: 'The SMPP system_id, and the name of its HTTP token.',
    password: 'For SMPP, up to 8 characters.',
    senders: 'Names, number patterns such as 99911xxxxxx, or * for any.',
    shortCodes: 'Messages to these go to the account.',
    sourceAddresses: 'Addresses or ranges that it may bind from. Empty allows any.',
    window: 'Unanswered requests.',
    rate: 'Requests a second, on each node.',
    codingZero: 'What data_coding 0 means.',
    webhook: 'Its host must be in http.client.hosts.',
  },
  aliases: {
    subscriber: 'The only subscriber for whom the alias holds.',
    number: 'The number that stands for the URI.',
    uri: 'Such as sip:user@example.org.',
    format: 'How messages go to the URI: as text/plain, or as application/vnd.3gpp.sms.',
  },
  devices: {
    code: 'The short code to which its partners write.',
    servingNode: 'The global title at which it was last known to be.',
    sgsn: 'Whether that node is an SGSN.',
  },
  pairings: {
    device: 'The device\'s short code.',
    phone: 'Give either a phone or an endpoint.',
    endpoint: 'The short number by which the device addresses an HTTP endpoint.',
    account: 'The endpoint\'s account.',
    url: 'Where the endpoint is called, if not at the account\'s bind or webhook.',
  },
  profiles: {
    block: 'Numbers or names. x is any digit, and a final * any ending.',
    allowOnly: 'Unless this is empty, every other sender is blocked.',
    filters: 'A message that contains one of these texts is blocked.',
    timeZone: 'Of the windows, such as Europe/Paris. Empty means the network\'s.',
    windows: 'Hours in which messages are held or dropped.',
    days: 'None means every day.',
    from: 'Such as 22:00.',
    to: 'Such as 07:00.',
    forward: 'Gets the message in place of the handset.',
    copy: 'Each gets a copy.',
  },
};
