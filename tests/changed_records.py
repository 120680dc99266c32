"""A record with some of its claims changed, to see that verification notices."""

from dataclasses import fields, replace

from wiener_sym._records import ChannelRecord, FilterRecord

OF_A_CHANNEL = {field.name for field in fields(ChannelRecord)}


def claim(record, name, channel=0):
    return getattr(
        record.channels[channel] if isinstance(record, FilterRecord) and name in OF_A_CHANNEL else record, name
    )


def changed(record, channel=0, **claims):
    if isinstance(record, FilterRecord):
        channels = list(record.channels)
        channels[channel] = replace(
            channels[channel], **{name: claims.pop(name) for name in OF_A_CHANNEL & set(claims)}
        )
        claims["channels"] = tuple(channels)
    return replace(record, **claims)
