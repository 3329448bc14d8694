"""The words of availability, in English and Indonesian. Entries are separated by commas and may be several words."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any, NamedTuple

from service.language import zones


class Kind(Enum):
    DAYS = auto()  # value: the days, Monday as 0
    REST = auto()  # the days that are not named elsewhere
    PART = auto()  # value: a part of the day, from and to in minutes
    MOMENT = auto()  # value: a time with a name, in minutes
    CLOCK = auto()  # value: hour, minute, and whether it is known to be on the 24-hour clock
    NUMBER = auto()  # value: an hour in words
    HALF_DAY = auto()  # value: 0 for am, 12 for pm
    OFFSET = auto()  # value: minutes to add to the hour that follows
    LENGTH = auto()  # value: how long something lasts, in minutes
    AT = auto()
    TO = auto()
    FROM = auto()
    AFTER = auto()
    BEFORE = auto()
    BETWEEN = auto()
    ONWARDS = auto()
    EARLIER = auto()
    THEREAFTER = auto()
    SAME = auto()
    TOO = auto()
    AND = auto()
    COMMA = auto()
    STOP = auto()
    BUT = auto()
    EXCEPT = auto()
    FREE = auto()
    BUSY = auto()
    NOT = auto()
    NONE = auto()
    WORK = auto()  # busy in "I work Mondays", free in "Mondays work"
    DUTY = auto()  # a class, which may be one that is wanted or one that is in the way
    OFF = auto()  # a day off, which may be free for a class or kept free of them
    HAVE = auto()  # what someone has at some time is in the way
    WANT = auto()
    PREFER = auto()
    ONLY = auto()
    MEND = auto()  # what follows corrects what came before
    THOSE = auto()  # points at times that are named elsewhere
    COURTESY = auto()
    COLON = auto()
    OPEN = auto()
    CLOSE = auto()
    BECAUSE = auto()
    ZONE = auto()
    FILLER = auto()
    UNKNOWN = auto()  # value: true if it is known to put times in doubt


class Token(NamedTuple):
    kind: Kind
    text: str = ""
    value: Any = None


JOINS = (Kind.AND, Kind.COMMA, Kind.STOP, Kind.BUT, Kind.EXCEPT)
MARKS = (Kind.NOT, Kind.NONE, Kind.FREE, Kind.BUSY, Kind.WORK, Kind.DUTY, Kind.OFF, Kind.WANT)
TIMES = (Kind.DAYS, Kind.REST, Kind.PART, Kind.MOMENT, Kind.CLOCK)
WHOLE_DAY = (0, 24 * 60)
EVERY_DAY = frozenset(range(7))

_DAYS = (
    "monday, mon, senin, sen, senen, snin, snn",
    "tuesday, tue, tues, selasa, sel, slasa, sls",
    "wednesday, wed, weds, rabu, rab, rebo, rbu",
    "thursday, thu, thur, thurs, kamis, kam, kemis, kms",
    "friday, fri, jumat, jum, jumaat, jmt",
    "saturday, sat, sabtu, sab, sbt",
    "sunday, sun, minggu, ahad",
)
_DAY_GROUPS = {
    EVERY_DAY: """any day, anyday, every day, everyday, each day, daily, all days, all week, all week long, whole week,
        any day of the week, every day of the week, whatever day, tiap hari, setiap hari, semua hari, hari apa saja,
        hari apa aja, hari apapun, hari apa pun, hari bebas, harinya bebas, seminggu, seminggu penuh,
        sepanjang minggu""",
    frozenset(range(5)): """weekday, weekdays, week day, week days, workday, workdays, work days, working days,
        hari kerja, setiap hari kerja, tiap hari kerja, semua hari kerja, hari biasa""",
    frozenset({5, 6}): "weekend, weekends, akhir pekan",
}
_PARTS = {
    (0, 12): "morning, mornings, morn, forenoon, pagi, pagi pagi, pg, pagi hari, pgi",
    (0, 10): "early morning, early mornings",
    (10, 12): "late morning, late mornings",
    (12, 18): "afternoon, afternoons, arvo, aft",
    (12, 15): "siang, siang siang, siang hari, early afternoon, early afternoons",
    (15, 18): "sore, sore sore, sore hari, petang, late afternoon, late afternoons",
    (18, 24): "evening, evenings, night, nights, malam, malem, mlm, malam hari",
    (0, 18): "daytime, during the day",
    (0, 24): """all day, allday, all day long, whole day, entire day, full day, fullday, all of, any time, anytime,
        whenever, always, any, anything, everything, all, all times, all the time, any slot, all slots, any hour,
        seharian, seharian penuh, seharian full, sehari penuh, sepanjang hari, full seharian, kapan saja, kapan aja,
        kapanpun, kapan pun, kapan aj, jam berapa saja, jam berapa aja, jam berapapun, jam berapa pun, semua, semuanya,
        semua jam, semua sesi, semua jadwal, semua waktu, semua slot, setiap saat, terserah, no preference,
        no preferences, doesnt matter, dont mind, either is fine, whatever, all the times, any of them, all of them,
        ngikut, ngikut aja, ikut aja, manut, 24 / 7, open schedule, kapan saja bisa""",
}
_MOMENTS = {
    12: """noon, midday, lunch, lunchtime, lunch time, lunch break, tengah hari, makan siang, zuhur, dzuhur, duhur,
        dhuhur""",
    13: "jumatan, sholat jumat, salat jumat, shalat jumat, solat jumat, friday prayer, friday prayers",
    15: "asar, ashar",
    18: "magrib, maghrib",
    24: "midnight, tengah malam",
}
_NUMBERS = (
    "one, satu", "two, dua", "three, tiga", "four, empat", "five, lima", "six, enam", "seven, tujuh", "eight, delapan",
    "nine, sembilan", "ten, sepuluh", "eleven, sebelas", "twelve, dua belas",
)  # fmt: skip
_OFFSETS = {30: "half past", 15: "quarter past", -15: "quarter to", -30: "setengah, stgh, stengah"}
_WORDS = {
    Kind.REST: """other days, the other days, all other days, any other day, every other time, any other time,
        otherwise, the rest, rest, rest of the week, everything else, anything else, all else, other than that,
        apart from that, besides that, hari lain, hari lainnya, lainnya, yang lain, yg lain, sisanya, selebihnya,
        selain itu, di luar itu, diluar itu""",
    Kind.AT: "at, @, jam, jm, pukul, pkl, pk",
    Kind.TO: """-, ~, to, until, till, til, through, thru, up to, up until, sampai, sampe, smp, smpe, ampe, hingga, sd,
        s / d, sampai dengan, sampai dgn, sampe dengan""",
    Kind.FROM: "from, starting, start, beginning, dari, dr, mulai, sejak",
    Kind.AFTER: """after, aft ., past, later than, >, setelah, stlh, sesudah, habis, abis, selepas, lewat, di atas,
        diatas, paling cepat, sehabis, seusai, usai, done at, done by, done with class at, done with classes at,
        finish at, finish class at, get out at, get out of class at, get off at, off work at, selesai kuliah,
        no earlier than, not earlier than, no sooner than, pulang kerja, pulang kuliah, pulang kantor""",
    Kind.BEFORE: """before, b4, by, earlier than, <, sebelum, sblm, di bawah, dibawah, maksimal, max, paling lambat,
        prior to, no later than, not later than""",
    Kind.BETWEEN: "between, btw, antara",
    Kind.ONWARDS: """onwards, onward, or later, and later, and after, or after, and on, ke atas, keatas, dst,
        dan seterusnya, seterusnya""",
    Kind.EARLIER: "or earlier, and earlier, or before, ke bawah, kebawah",
    Kind.THEREAFTER: """after that, afterwards, afterward, after then, thereafter, setelah itu, habis itu, abis itu,
        setelahnya, sesudahnya""",
    Kind.SAME: """same, same time, same times, same hours, ditto, likewise, jam yang sama, jam yg sama, jamnya sama,
        juga sama, sama juga, sama aja, sama saja, idem, so is, so are, so does, same goes, begitu juga, begitu pula""",
    Kind.TOO: "too, as well, juga, jg",
    Kind.AND: """and, or, nor, &, +, /, n, plus, as well as, dan, dn, atau, ato, atw, sama, sm, ama, serta, maupun,
        terus, trus""",
    Kind.COMMA: """then, asal, asalkan, lalu, kemudian, kalau, kalo,
        klo, as long as, so long as, provided, yang penting, yg penting, kl""",
    Kind.BUT: "but, however, though, although, so, tapi, tp, tetapi, namun, jadi, jd, cuman kalau, sedangkan",
    Kind.EXCEPT: """except, excluding, excl, apart from, other than, besides, aside from, minus, outside,
        as long as its not, kecuali, kec, kcl, selain, di luar, diluar, asal bukan, asal jangan""",
    Kind.FREE: """free, available, avail, availability, open, can, could, able, fine, ok, okay, oke, good, great, works,
        suits, suit, possible, yes, flexible, clear, prefer, best, no problem, bisa, bs, bisanya, kosong, kosongnya,
        luang, bebas, lowong, senggang, longgar, tersedia, bersedia, sempat, boleh, aman, siap, ready, fleksibel,
        available nya, around on, can meet, wide open, availabilities, preferred, convenient, doable, perfect, down,
        no conflicts, no conflict, no constraints, dont have class, dont have classes, dont have any classes,
        do not have class, do not have classes, have no class, have no classes, tidak ada jadwal, gak ada jadwal,
        ga ada jadwal, nggak ada jadwal, tidak ada kegiatan, gak ada kegiatan, dapat, sanggup, nyaman, cocok, enaknya,
        bisalah, ideal, opening, openings, gap, gaps, alright, all right, okey, oke aja, yep, manageable, feasible,
        suitable, suited, fits, fit, better, easiest, full kosong, kosong full, full free, pas banget, oke sih, sreg,
        not a problem, not an issue, tidak masalah, gak masalah, ga masalah, nggak masalah""",
    Kind.BUSY: """busy, unavailable, cant, cannot, unable, occupied, booked, blocked, taken, out, away, bad, impossible,
        avoid, never, conflict, conflicts, clash, working, job, shift, shifts, lab, labs, practice, internship, meeting,
        meetings, have class, have classes, have a class, has class, got class, in class, another class, other classes,
        have work, at work, got work, have lectures, have a lecture, packed, tied up, sibuk, kerja, bekerja, magang,
        praktikum, rapat, bentrok, padat, berhalangan, ada kelas, ada kuliah, ada jadwal, ada acara, ada kegiatan,
        ada urusan, ada matkul, ada les, gabisa, gbs, gbisa, gakbisa, gabs, ngantor, hindari, terisi, unavailability,
        unavailabilities, unavail, constraint, constraints, restriction, restrictions, commitment, commitments,
        obligation, obligations, seminar, seminars, recitation, tutorial, tutoring, appointment, appointments,
        office hours, rehearsal, training, volunteering, commute, commuting, therapy, my classes, class schedule,
        teaching schedule, work schedule, have a course, have courses, in lecture, in lectures, tough, difficult, hard,
        no go, out of the question, inconvenient, organisasi, ukm, les, ngaji, asistensi, bimbingan, kkn, halangan,
        susah, sulit, repot, tabrakan, nabrak, ada ujian, ada kerjaan, full kuliah, kuliah full, booked solid, swamped,
        slammed, hectic, engaged, committed, unfree, stuck, club, clubs, church, gym, sports, childcare, clinic,
        clinical, clinicals, rotation, placement, part time job, full time job, ngajar les, jaga, piket, dinas, lembur,
        kursus, latihan, too early, too late, kepagian, kesorean, hate""",
    Kind.NOT: """not, no, dont, doesnt, wont, isnt, arent, tidak, tdk, tak, gak, ga, gk, g, nggak, ngga, enggak, engga,
        ndak, kagak, bukan, jangan, jgn, belum, kurang, neither, couldnt, wouldnt, shouldnt, never on, nggk, gag, ngak,
        tda, enggk, no longer""",
    Kind.NONE: "none, nothing, nope, n / a, x, tidak ada, gak ada, ga ada",
    Kind.WORK: "work, i work",
    Kind.DUTY: "class, classes, lecture, lectures, teaching, i teach, kelas, kuliah, ngajarnya",
    Kind.BECAUSE: "because, bc, cause, cuz, coz, since, due to, karena, krn, karna, soalnya, sebab",
    Kind.ZONE: ", ".join(zones.NAMES),
    Kind.FILLER: """i, im, ive, id, ill, me, my, we, it, its, is, are, be, been, a, an, the, on, in, of, for, with, do,
        does, make, attend, come, join, teach, have, has, got, get, would, will, like, want, to attend, to teach, to do,
        to come, to make, to join, only, just, also, both, either, every, each, day, days, time, times, slot,
        either one, whole, slots, hour, hours, schedule, week, weekly, every week, oclock, please, pls, plz, thanks,
        thank you, thx, hi, hello, hey, sorry, sure, usually, generally, basically, pretty, much, really, totally,
        completely, fully, entirely, definitely, actually, honestly, literally, still, well, um, oh, yeah, lol, haha,
        that, thats, this, there, at all, part time, full time, semester, term, unfortunately, preferably, ideally,
        already, quite, very, sir, maam, mam, prof, good morning, saya, sy, aku, ak, gue, gw, gua, kami, hari, hr, di,
        pada, untuk, utk, buat, yang, yg, aja, saja, aj, doang, cuma, cuman, hanya, ya, yah, sih, deh, dong, kok, nih,
        lah, kak, ka, pak, bu, bapak, ibu, min, mas, mbak, setiap, tiap, tiap minggu, setiap minggu, itu, ini, nya, ada,
        sudah, udah, udh, sdh, masih, lagi, selalu, biasanya, mau, maunya, ingin, pengen, ikut, hadir, mengikuti,
        mengajar, ngajar, waktu, jadwal, jadwalnya, mohon, maaf, tolong, terima kasih, terimakasih, makasih, trims,
        halo, hai, selamat pagi, selamat siang, selamat sore, selamat malam, assalamualaikum, insyaallah, insya allah,
        hehe, wkwk, banget, bgt, pokoknya, sama sekali, paruh waktu, adalah, meet, meet up, take, taking, study, should,
        by me, for me, here, heres, when, what, which, where, these, those, following, follows, as follows, below,
        everyone, everybody, guys, hi all, hey all, folks, dear, regards, cheers, good afternoon, good evening,
        good day, currently, right now, as of now, for now, normally, typically, regularly, personally, additionally,
        in addition, update, updated, edit, fyi, note, was, during, am i, they, them, our, own, current, this semester,
        this term, frame, frames, range, window, windows, option, options, period, periods, approximately, roughly,
        sharp, anywhere, happy to, love to, id like, rather, believe, think, such, kakak, admin, bang, dosen, berikut,
        sebagai berikut, yaitu, yakni, nih ya, aja ya, loh, lho, kan, tuh, sekitar, kira kira, utk ikut, ambil, belajar,
        sesi, jamnya, harinya, waktunya, pas, saat, ketika, bagi, akan, bakal, masuk, ok kak, permisi, punten, standing,
        recurring, regular, fixed, looks, look, seems, seem, so far, apologies, sorry for the late reply,
        sorry for the delay, anyway, anyways, certainly, absolutely, obviously, essentially, specifically, particularly,
        especially, mainly, exactly, simply, super, some time on, sometime on, go, going, want to, wanna, gonna, need,
        needs, stay, keep, put, put me, sign me up, count me in, choose, pick, select, sounds, sound, y all, yall, you,
        your, us, as, cool, nice, awesome, ty, tq, tysm, kindly, hmm, hm, uh, ah, ok thanks, pilih, milih, memilih,
        minta, mintanya, request, req, kalau bisa, kalo bisa, klo bisa, sebenarnya, sebenernya, kebetulan, rencananya,
        rutin, tetap, terutama, khusus, khususnya, paling, lebih, suka, prefernya, saja ya, aja sih, aja deh, kk, bro,
        sis, gan, thanks ya, nuhun, suwun, matur nuwun, mksh, tks, hehehe, wkwkwk, anymore, any more, after all, now,
        ternyata, sekarang""",
    Kind.UNKNOWN: """not sure, every other, today, someday, holiday, midweek, belum tahu, belum tau, jam ke, next week,
        this week, minggu depan, minggu ini, selesai, this monday, this tuesday, this wednesday, this thursday,
        this friday, menit""",
    Kind.OFF: "off, day off, days off, libur",
}


def entries(groups: Iterable[tuple[Kind, Any, str]]) -> dict[tuple[str, ...], Token]:
    """From the kind, value and words of each group."""
    return {
        tuple(entry.split()): Token(kind, " ".join(entry.split()), True if kind == Kind.UNKNOWN else value)
        for kind, value, words in groups
        for entry in words.split(",")
    }


def _groups() -> list[tuple[Kind, Any, str]]:
    groups: list[tuple[Kind, Any, str]] = [(kind, None, words) for kind, words in _WORDS.items()]
    groups += [(Kind.DAYS, frozenset({n}), f"{words}, {words.split(',')[0]}s") for n, words in enumerate(_DAYS)]
    groups += [(Kind.DAYS, days, words) for days, words in _DAY_GROUPS.items()]
    groups += [(Kind.PART, (60 * start, 60 * end), words) for (start, end), words in _PARTS.items()]
    groups += [(Kind.MOMENT, 60 * hour, words) for hour, words in _MOMENTS.items()]
    groups += [(Kind.NUMBER, hour, words) for hour, words in enumerate(_NUMBERS, 1)]
    groups += [(Kind.OFFSET, minutes, words) for minutes, words in _OFFSETS.items()]
    groups += [(Kind.HALF_DAY, 0, "am"), (Kind.HALF_DAY, 12, "pm"), (Kind.FILLER, None, "i am")]
    return groups


LEXICON = entries(_groups())
