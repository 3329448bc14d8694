"""What subjects are called in English and in Indonesian, beyond what their spelling shows. Model-written."""

import re

# Whole names, with the short forms that cannot be derived from them.
_NAMES = """artificial intelligence = kecerdasan buatan = kecerdasan artifisial = ai
machine learning = pembelajaran mesin = ml
databases = database = database systems = basis data = sistem basis data = basdat = db
web programming = web development = web dev = pemrograman web = pemweb
data structures = struktur data = strukdat
software engineering = rekayasa perangkat lunak = rpl
operating systems = sistem operasi = sisop = os
computer networks = jaringan komputer = jarkom
human computer interaction = interaksi manusia dan komputer = hci = imk
statistics = statistika = statistik = stats
calculus = kalkulus = calc
linear algebra = aljabar linear = alin
discrete mathematics = matematika diskrit = matdis
entrepreneurship = kewirausahaan = kwu
research methods = metodologi penelitian = metopen"""

# Parts of names. One of several words is written with hyphens.
_TERMS = """programming = pemrograman = coding = koding = ngoding; systems = system = sistem; security = keamanan
network = networks = networking = jaringan; computing = komputasi; cloud = awan; marketing = pemasaran
management = manajemen = pengelolaan = mgmt = mgt; accounting = akuntansi = accountancy = acct
financial = finance = keuangan; project = proyek = projek; statistics = statistika = statistik = stats = stat
applied = terapan; algebra = aljabar; research = riset = penelitian; energy = energi; health = kesehatan
history = sejarah; writing = penulisan = menulis; ethics = etika; technology = teknologi = tech; physics = fisika
economics = economy = ekonomi = econ; chemistry = kimia = chem; biology = biologi = bio; law = hukum
mathematics = matematika = math = maths = mtk; algorithms = algorithm = algoritma; english = inggris
introduction = pengantar = intro = pengenalan; design = desain = perancangan; analysis = analisis = analisa
visualisation = visualization = visualisasi = viz = vis; information = informasi; computer = komputer
database = databases = basis-data = basdat = db; software = perangkat-lunak; hardware = perangkat-keras; cyber = siber
cybersecurity = cyber-security = keamanan-siber = infosec; engineering = rekayasa = teknik; machine = mesin
learning = pembelajaran; deep = mendalam; intelligence = kecerdasan; artificial = buatan; human = manusia
supply = pasok = pasokan; chain = rantai; renewable = terbarukan; climate = iklim; policy = kebijakan
public = publik = masyarakat = umum; speaking = berbicara = bicara; maritime = maritim = bahari = kemaritiman
operations = operation = operating = operasi = operasional = ops; academic = akademik = akademis = ilmiah
environmental = environment = lingkungan; business = bisnis; science = sciences = ilmu = sains; theory = teori
development = pengembangan = pembangunan = dev; mobile = bergerak; language = bahasa; processing = pengolahan
image = citra; signal = sinyal; natural = alami; mining = penambangan; distributed = terdistribusi; vision = visi
advanced = lanjut = lanjutan; basic = basics = fundamentals = foundations = principles = dasar; methods = metode
probability = probabilitas = peluang; numerical = numerik; discrete = diskrit = diskret; linear = linier
object = objek; oriented = berorientasi; architecture = arsitektur; graphics = grafika = grafis; game = gim
education = pendidikan; psychology = psikologi; philosophy = filsafat; culture = cultural = budaya; art = seni
religion = agama; citizenship = civics = kewarganegaraan; literature = sastra; tax = taxation = pajak = perpajakan
cost = biaya; resources = resource = sumber-daya; behaviour = behavior = perilaku; leadership = kepemimpinan
trade = perdagangan; banking = perbankan; market = pasar; consumer = konsumen; risk = risiko; quality = mutu = kualitas
food = pangan; nutrition = gizi; agriculture = pertanian; marine = kelautan; water = air; soil = tanah
disaster = bencana = kebencanaan; tourism = pariwisata; urban = perkotaan; planning = perencanaan; change = perubahan
sustainable = sustainability = berkelanjutan = keberlanjutan; nursing = keperawatan; medicine = kedokteran
electrical = electric = listrik; circuits = rangkaian; control = kendali; equations = persamaan; structures = struktur
government = pemerintahan; relations = hubungan; criminal = pidana; thinking = berpikir; critical = kritis
testing = pengujian; modelling = modeling = pemodelan; decision = keputusan
entrepreneurship = kewirausahaan = wirausaha
microeconomics = ekonomi-mikro; macroeconomics = ekonomi-makro; indonesian = indonesia; japanese = jepang"""

SAME_NAMES = [line.split(" = ") for line in _NAMES.splitlines()]
SAME_TERMS = {term: group.split(" = ") for group in re.split("; |\n", _TERMS) for term in group.split(" = ")}
SMALL_WORDS = frozenset(("and", "of", "to", "the", "for", "in", "dan", "di", "untuk"))

_SOUNDS = (
    (r"(?<=...)s$", ""), (r"[ts]ion$", "si"), (r"ity$|itas$", "it"), (r"ical$|ica$|ika$", "ik"), ("ph", "f"),
    ("th", "t"), ("ch|c|q", "k"), ("x", "ks"), ("y", "i"), ("z", "s"), ("v", "f"), (r"(.)\1", r"\1"), ("e$", ""),
)  # fmt: skip


def sound(word: str) -> str:
    """A spelling that a loan word shares with its source: communication and komunikasi, ecology and ekologi."""
    for pattern, spelling in _SOUNDS:
        word = re.sub(pattern, spelling, word)
    return word
