"""Everyday words in English and Indonesian, and the ways they are typed in a chat. Model-written."""

_SPELLINGS = """saya: sy aku ak aq gue gw gua saia sya kulo ane; tidak: tdk tak gak ga gk g nggak ngga nggk enggak
    engga ndak kagak ngak gx; tidak jadi: gajadi gjd gakjadi gajd gjadi; tidak bisa: gabisa gbs gbisa gakbisa gabs;
    tidak usah: gausah gusah; tidak mau: gamau; tidak ada: gaada gada; tidak dapat: gadapet gadapat; bukan: bkn; bisa:
    bs bsa; sudah: udah udh sdh dah uda; belum: blm belom blom; saja: aja aj doang sj ajah; juga: jg; yang: yg; kalau:
    kalo klo kl klu kalu jika bila apabila jikalau misal misalnya seandainya; tapi: tp tetapi namun tpi; jadi: jd
    menjadi; dengan: dgn dg; sama: sm ama; dan: dn & + n serta; atau: ato atw; untuk: utk buat; dari: dr; hanya: cuma
    cuman cm cma; mau: ingin pengen pingin pengin mo pgn hendak kepengen; ambil: ngambil mengambil ambl ngambl amb;
    ikut: mengikuti ikutan; ajar: mengajar ngajar ampu mengampu ngampu mengajarkan pengampu diampu; daftar: mendaftar
    dftr daftarin daftarkan; matkul: mk makul matakuliah mapel; kelas: kls; tambah: tambahin tambahkan nambah menambah
    menambahkan tmbh ditambah; hapus: hapuskan hapusin dihapus apus buang dibuang coret dicoret menghapus hilangkan
    ilangin keluarkan; batal: batalkan batalin dibatalkan dibatalin membatalkan dicancel; ganti: diganti gantikan
    gantiin mengganti ubah diubah rubah mengubah pindah pindahkan pindahin dipindah; tukar: tuker ditukar dituker
    tukerin; dapat: dapet dpt kebagian; benar: bener bnr betul btl; berapa: brp brapa; bagaimana: gimana gmn gmna;
    kenapa: knp mengapa; kapan: kpn; dulu: dl dlu duluan dahulu; mahasiswa: mhs mahasiswi maba mhsw; dosen: dsn
    pengajar; nomor: nomer nmr; maksimal: maks maksimum; terima kasih: makasih mksh trims terimakasih tks nuhun suwun
    makasi trimakasih; terus: trus trs lalu kemudian; kirim: kirimkan kirimin dikirim; ya: iya iy yaa yah iyah yoi yups
    iyap yo nggih inggih njih enggih muhun; ok: oke okay okey okeh oki okie k kk okelah okk; yes: yeah yep yup yea ye
    yess y aye yas; no: nope; please: pls plz plis; thanks: thx ty tq thank thanx tysm; i am: im; i have: ive; i
    will: ill; it is: its; that is: thats; do not: dont doesnt didnt; can not: cant cannot; is not: isnt arent; will
    not: wont; what is: whats; let us: lets; want to: wanna; you: u; name is: names; email: mail surel imel gmail;
    university: uni univ universitas universiti; lecturer: instructor teacher; course: courses subject subjects module
    modules; class: classes section sections; credit: credits sks; maksud: mksd maksudku; harus: seharusnya harusnya
    hrsnya mestinya; semester: smt sem smstr; 2 all: keduanya duaduanya both; 3 all: ketiganya; 4 all:
    keempatnya"""
_NUMBERS = "one satu, two dua, three tiga, four empat, five lima, six enam, seven tujuh, eight delapan"

SPELLINGS = {
    word: " ".join(usual.split())
    for usual, _colon, words in (group.partition(":") for group in _SPELLINGS.split(";"))
    for word in words.split()
} | {word: str(n) for n, words in enumerate(_NUMBERS.split(","), 1) for word in words.split()}

# Said to be kind, and no part of what is said.
POLITE = frozenset(
    """please thanks kak kakak ka min mimin admin bang pak bu bapak ibu mas mbak mba gan bro sis sir maam madam dong deh
    sih nih lah kok loh lho ya saja terima kasih banyak tolong mohon lol haha hehe wkwk hmm hm um uh oh eh ah btw mate
    cheers deng ding""".split()  # noqa: SIM905
)

COMMON = POLITE | frozenset(
    """a about above actually add added address advanced after afternoon again ago ahead all almost already alright
    also always am an and another answer any anymore anything anyway apologies apply are around as ask asked at attend
    available awesome back backup bad be because been before begin being below best better bit bot but busy by bye call
    called came campus can cancel care certainly change check choice choose class college come coming complete confirm
    confused continue cool coordinator correct could course credit currently day days dear definitely delete department
    did different do does doing done down drop dunno each earlier edit either else email end enough enrol enroll
    enrolled etc even evening ever every everyone everything exactly except excited faculty fall fallback far feel few
    fill final find fine finish first fix for forget forgot form free fresh freshman friend from full get getting give
    glad go goes going gonna good got grad great guess had happy has have having he hear hello help her here hey hi him
    his hold honestly hope hoping how however i id idea idk if in info instead institute interested interesting into is
    issue it join just keen keep kind kinda know last late later learn least leave lecture lecturer less let like
    likely link list little ll load look looking looks lost lot love luck made main major make manage
    many matter max maximum
    may maybe me mean meant might mind mine minute mistake moment more nah morning most mostly move much must my myself
    name need needed neither never nevermind new next nice night no none nor not note nothing now number nvm of off
    offer offering oops ok okay old omg on once online only open option options or order other otherwise our out over
    own part people perfect perhaps person phone pick place plan planning plus possible prefer pretty priority probably
    problem professor put question quick quite rather re ready real really regards register registering registration
    remember remove replace request rest right said same save say schedule school sec second see seems select semester
    send sent set she should show sign since sincerely skip slot so some someone something soon sorry sort sounds spell
    spelled spelling spelt staff start still stop student students study studying stuff submit super sure swap sweet
    switch take taken taking talk teach teaching tell term test testing than that the their them then there these they
    thing things think thinking third this those though thought through till time times to today told tomorrow too took
    total try trying type typo ugh undergrad undergraduate understand university unsure until up update urgent us use
    used very volunteer wait waiting want wanted was way we week welcome well were what whatever when where whether
    which who whoops why will willing wish with without wondering work working works worries would wow write wrong yay
    year yes yet you your yours ada adalah aduh agak ajar akan akhir alamat alhamdulillah ambil anak anda aneh angkatan
    anu apa apakah asal assalamualaikum atas atau awal ayo bagaimana bagus bahwa baik baiklah banget bantu bantuan baru
    batal bawah bebas begitu belajar belum benar bentar berapa berarti berikut berminat bersedia besok biar biasa bikin
    bilang bingung bisa bismillah boleh bukan butuh cadangan cara cari cek cepat coba cocok cukup daftar dan dapat dari
    data dengan depan di dia disini disuruh dll dsb dosen duh dulu emang fakultas ganti gas gini gitu gpp gapapa habis
    hai hallo halo hanya hapal hafal hapus hari harus hp ikut informasi ini insyaallah isi itu izin ijin jadi jadwal
    jalur jam jangan jawab juga jumlah jurusan kalau kali kami kampus kamu kan kapan karena kata kayak ke kedua kelas
    keliru kemarin kembali kenapa kenalin kerja ketiga ketik kirim kita kosong krs ktm kuliah kurang lagi lain langsung
    lanjut lebih lengkap lihat liat lulus lupa maaf mahasiswa makan maksimal maksud malam mana mantap mantul masalah
    masih masuk masukin mata matkul mau memang menawarkan mending mereka minat minta moga mulai mungkin nah nama nanti
    nanya nidn nim nip nomor npm nrp nuptk nya oalah oiya oleh orang pada pagi paham pakai pake paling pas pasti
    penting penuh perkenalkan perlu permisi pernah pertama pilih pilihan pokok prodi punten punya pusing ralat rencana
    sabar salah salam sama sampai sana sangat santai saya sebagai sebelum sebentar sedang sedikit segitu sekali
    sekarang sekian selamat selesai semangat semoga semua sendiri seperti sesuai setuju siang siap siapa silakan sini
    sip soal sore sori sudah suka susah tadi tahu tahun tambah tanya tapi tau teman temen tentang terakhir terserah
    tertarik terus tes tetap tidak tolong tuh tukar tulis tunggu ulang untuk urutan usah utama wa waduh wah waktu walah
    wb wr yakin yang yaudah yuk""".split()  # noqa: SIM905
)

# Common, but a part of a name if it has a capital and stands among others.
ALSO_NAMES = frozenset(
    """a an made may will dan do he so to ya ka min mas bang bagus sabar
    tau ok oh ah um long love hope real baru utama ada di
    ke""".split()  # noqa: SIM905
)
