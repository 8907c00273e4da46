package formula

// calendar holds a language's names, with spaces between them. Days begin with Sunday.
type calendar struct {
	months, days string
	// The short names are empty where the language does not shorten them.
	shortMonths, shortDays string
	// usual is the pattern of a date, if that is not D MMM YYYY.
	usual string
}

// calendars has the languages in which menus have built-in words.
var calendars = map[string]calendar{
	"en": {
		months:      "January February March April May June July August September October November December",
		shortMonths: "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
		days:        "Sunday Monday Tuesday Wednesday Thursday Friday Saturday",
		shortDays:   "Sun Mon Tue Wed Thu Fri Sat",
	},
	// August has the spelling of 1990, which is in the GSM alphabet.
	"fr": {
		months:      "janvier février mars avril mai juin juillet aout septembre octobre novembre décembre",
		shortMonths: "janv. févr. mars avr. mai juin juil. aout sept. oct. nov. déc.",
		days:        "dimanche lundi mardi mercredi jeudi vendredi samedi",
		shortDays:   "dim. lun. mar. mer. jeu. ven. sam.",
	},
	"es": {
		months:      "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
		shortMonths: "ene feb mar abr may jun jul ago sep oct nov dic",
		days:        "domingo lunes martes miércoles jueves viernes sábado",
		shortDays:   "dom lun mar mié jue vie sáb",
	},
	"pt": {
		months:      "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
		shortMonths: "jan fev mar abr mai jun jul ago set out nov dez",
		days:        "domingo segunda-feira terça-feira quarta-feira quinta-feira sexta-feira sábado",
		shortDays:   "dom seg ter qua qui sex sáb",
	},
	"de": {
		months:      "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
		shortMonths: "Jan. Feb. März Apr. Mai Juni Juli Aug. Sept. Okt. Nov. Dez.",
		days:        "Sonntag Montag Dienstag Mittwoch Donnerstag Freitag Samstag",
		shortDays:   "So. Mo. Di. Mi. Do. Fr. Sa.",
		usual:       "D. MMM YYYY",
	},
	"sw": {
		months:      "Januari Februari Machi Aprili Mei Juni Julai Agosti Septemba Oktoba Novemba Desemba",
		shortMonths: "Jan Feb Mac Apr Mei Jun Jul Ago Sep Okt Nov Des",
		days:        "Jumapili Jumatatu Jumanne Jumatano Alhamisi Ijumaa Jumamosi",
	},
	"id": {
		months:      "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember",
		shortMonths: "Jan Feb Mar Apr Mei Jun Jul Agu Sep Okt Nov Des",
		days:        "Minggu Senin Selasa Rabu Kamis Jumat Sabtu",
		shortDays:   "Min Sen Sel Rab Kam Jum Sab",
	},
	"ar": {
		months: "يناير فبراير مارس أبريل مايو يونيو يوليو أغسطس سبتمبر أكتوبر نوفمبر ديسمبر",
		days:   "الأحد الاثنين الثلاثاء الأربعاء الخميس الجمعة السبت",
	},
	"am": {
		months: "ጃንዋሪ ፌብሩዋሪ ማርች ኤፕሪል ሜይ ጁን ጁላይ ኦገስት ሴፕቴምበር ኦክቶበር ኖቬምበር ዲሴምበር",
		days:   "እሑድ ሰኞ ማክሰኞ ረቡዕ ሐሙስ ዓርብ ቅዳሜ",
	},
	"hi": {
		months:    "जनवरी फ़रवरी मार्च अप्रैल मई जून जुलाई अगस्त सितंबर अक्टूबर नवंबर दिसंबर",
		days:      "रविवार सोमवार मंगलवार बुधवार गुरुवार शुक्रवार शनिवार",
		shortDays: "रवि सोम मंगल बुध गुरु शुक्र शनि",
	},
	// Months are in the form that follows a day's number.
	"ru": {
		months:      "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
		shortMonths: "янв. февр. мар. апр. мая июн. июл. авг. сент. окт. нояб. дек.",
		days:        "воскресенье понедельник вторник среда четверг пятница суббота",
		shortDays:   "вс пн вт ср чт пт сб",
	},
	"zh": {
		months:    "1月 2月 3月 4月 5月 6月 7月 8月 9月 10月 11月 12月",
		days:      "星期日 星期一 星期二 星期三 星期四 星期五 星期六",
		shortDays: "周日 周一 周二 周三 周四 周五 周六",
		usual:     "YYYY年M月D日",
	},
}
