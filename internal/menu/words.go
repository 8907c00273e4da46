package menu

import (
	"cmp"
	"slices"
	"strings"

	"github.com/starhash/starhash/internal/lib/yamlfile"
)

// Word is something that Starhash says by itself in any menu.
type Word uint8

// The words, in the order of WordNames.
const (
	WordBack Word = iota
	WordMore
	WordHome
	WordInvalid
	WordEmpty
	WordSorry
	WordTooManyTries
	WordTimeUp
	WordGoodbye
	WordResume
	WordContinue
	WordRestart
	WordUnpaid
	// The words from here on are said only by steps that use a table.
	WordLetters
	WordMoreLetters
	WordSeeAll
	WordMissing
	WordTaken
	WordUsed
	WordNoneLeft
	WordCapped
	WordBlocked
	wordCount
)

// WordNames holds the words' keys in a document.
var WordNames = [wordCount]string{
	"back", "more", "home", "invalid", "empty", "sorry", "too_many_tries", "time_up", "goodbye", "resume", "continue", "restart", "unpaid",
	"letters", "more_letters", "see_all", "missing", "taken", "used", "none_left", "capped", "blocked",
}

// builtinWords keeps to the GSM alphabet wherever a language's spelling allows, so
// that a built-in word does not force UCS-2, which halves the room on a screen.
var builtinWords = map[string][wordCount]string{
	"en": {"Back", "More", "Home", "Not valid. Try again.", "Nothing to show.", "Sorry, something went wrong. Please try again later.", "Too many tries. Please dial again.", "Time is up. Please dial again.", "Thank you.", "Continue where you left off?", "Continue", "Start again", "We could not confirm your payment. Please check your airtime.", "Type the first letters.", "Type more letters.", "See all", "Sorry, we could not find that.", "Sorry, this has already been taken.", "You have used this already.", "Sorry, there are none left.", "Sorry, you have reached your limit.", "Too many wrong tries. Please try again tomorrow."},
	"fr": {"Retour", "Suite", "Accueil", "Saisie incorrecte.", "Rien à afficher.", "Désolé, une erreur est survenue. Réessayez plus tard.", "Trop d'essais. Veuillez recomposer.", "Temps écoulé. Veuillez recomposer.", "Merci.", "Reprendre où vous en étiez ?", "Reprendre", "Recommencer", "Paiement non confirmé. Veuillez vérifier votre crédit.", "Tapez les premières lettres.", "Tapez plus de lettres.", "Tout voir", "Désolé, nous n'avons rien trouvé.", "Désolé, ceci a déjà été pris.", "Vous l'avez déjà utilisé.", "Désolé, il n'en reste plus.", "Désolé, vous avez atteint votre limite.", "Trop d'erreurs. Veuillez réessayer demain."},
	"es": {"Volver", "Siguiente", "Inicio", "Respuesta incorrecta.", "No hay nada que mostrar.", "Lo sentimos, hubo un error. Inténtelo luego.", "Demasiados intentos. Marque de nuevo.", "Tiempo agotado. Marque de nuevo.", "Gracias.", "¿Continuar donde estaba?", "Continuar", "Empezar de nuevo", "No pudimos confirmar su pago. Revise su saldo.", "Escriba las primeras letras.", "Escriba otras letras del nombre.", "Ver todo", "Lo sentimos, no lo hemos encontrado.", "Lo sentimos, ya ha sido utilizado.", "Usted ya lo ha utilizado.", "Lo sentimos, ya no quedan.", "Lo sentimos, ha alcanzado su tope.", "Demasiados errores. Por favor, inténtelo mañana."},
	"pt": {"Voltar", "Mais", "Menu", "Resposta incorreta.", "Nada a mostrar.", "Desculpe, ocorreu um erro. Tente mais tarde.", "Demasiadas tentativas. Marque de novo.", "Tempo esgotado. Marque de novo.", "Obrigado.", "Continuar de onde parou?", "Continuar", "Voltar ao menu", "Pagamento por confirmar. Verifique o seu saldo.", "Digite as primeiras letras.", "Digite mais letras.", "Ver tudo", "Desculpe, nada foi encontrado.", "Desculpe, isto foi usado antes.", "Isto foi usado por si antes.", "Desculpe, esgotou.", "Desculpe, atingiu o seu limite.", "Demasiados erros. Por favor, tente no dia seguinte."},
	"de": {"Zurück", "Mehr", "Start", "Ungültige Eingabe.", "Keine Einträge.", "Leider ist ein Fehler aufgetreten. Bitte später erneut versuchen.", "Zu viele Versuche. Bitte neu wählen.", "Zeit abgelaufen. Bitte neu wählen.", "Danke.", "Letzte Sitzung fortsetzen?", "Fortsetzen", "Neu beginnen", "Die Zahlung wurde nicht bestätigt. Bitte prüfen Sie Ihr Guthaben.", "Anfangsbuchstaben eingeben.", "Mehr Buchstaben eingeben.", "Alle anzeigen", "Leider haben wir nichts gefunden.", "Das ist leider schon vergeben.", "Sie haben das bereits eingelöst.", "Leider ist nichts mehr übrig.", "Sie haben Ihr Limit leider erreicht.", "Zu viele Fehlversuche. Bitte versuchen Sie es morgen erneut."},
	"sw": {"Rudi", "Zaidi", "Mwanzo", "Si sahihi. Jaribu tena.", "Hakuna cha kuonyesha.", "Samahani, kuna hitilafu. Jaribu tena baadaye.", "Umejaribu mara nyingi mno. Piga tena.", "Muda umeisha. Piga tena.", "Asante.", "Endelea ulipoachia?", "Endelea", "Anza upya", "Hatukuweza kuthibitisha malipo yako. Angalia salio lako.", "Andika herufi za kwanza.", "Andika herufi zaidi.", "Ona zote", "Samahani, hatukuipata.", "Samahani, hii tayari imechukuliwa.", "Tayari umeitumia hii.", "Samahani, zimeisha.", "Samahani, umefikia kikomo chako.", "Umekosea mara nyingi mno. Tafadhali jaribu tena kesho."},
	"id": {"Kembali", "Lanjut", "Menu utama", "Tidak valid. Coba lagi.", "Tidak ada data.", "Maaf, terjadi kesalahan. Coba lagi nanti.", "Terlalu banyak percobaan. Silakan ulangi.", "Waktu habis. Silakan ulangi.", "Terima kasih.", "Lanjutkan sesi sebelumnya?", "Lanjutkan", "Mulai lagi", "Pembayaran tidak terkonfirmasi. Silakan cek pulsa Anda.", "Ketik huruf awalnya.", "Ketik lebih banyak huruf.", "Lihat semua", "Maaf, kami tidak menemukannya.", "Maaf, ini sudah diambil.", "Anda sudah menggunakannya.", "Maaf, sudah habis.", "Maaf, Anda sudah mencapai batas.", "Terlalu banyak kesalahan. Silakan coba lagi besok."},
	"ar": {"رجوع", "المزيد", "الرئيسية", "إدخال غير صحيح.", "لا يوجد ما يعرض.", "عذرا، حدث خطأ. حاول لاحقا.", "محاولات كثيرة. أعد الاتصال.", "انتهى الوقت. أعد الاتصال.", "شكرا.", "المتابعة من حيث توقفت؟", "متابعة", "البدء من جديد", "تعذر تأكيد الدفع. تحقق من رصيدك.", "اكتب الأحرف الأولى.", "اكتب أحرفا أكثر.", "عرض الكل", "عذرا، لم نعثر عليه.", "عذرا، سبق استخدامه.", "لقد استخدمته من قبل.", "عذرا، نفدت الكمية.", "عذرا، بلغت الحد المسموح.", "محاولات خاطئة كثيرة. يرجى المحاولة غدا."},
	"am": {"ተመለስ", "ተጨማሪ", "ዋና ማውጫ", "ትክክል አይደለም።", "ምንም የለም።", "ይቅርታ፣ ስህተት ተፈጥሯል። ቆይተው ይሞክሩ።", "ብዙ ጊዜ ሞክረዋል። እንደገና ይደውሉ።", "ጊዜው አልቋል። እንደገና ይደውሉ።", "እናመሰግናለን።", "ካቆሙበት ይቀጥሉ?", "ቀጥል", "እንደገና ጀምር", "ክፍያዎን ማረጋገጥ አልተቻለም። ቀሪ ሂሳብዎን ይመልከቱ።", "የመጀመሪያዎቹን ፊደላት ይጻፉ።", "ተጨማሪ ፊደላት ይጻፉ።", "ሁሉንም አሳይ", "ይቅርታ፣ ልናገኘው አልቻልንም።", "ይቅርታ፣ ይህ ቀድሞ ተወስዷል።", "ይህን ቀድመው ተጠቅመውበታል።", "ይቅርታ፣ አልቋል።", "ይቅርታ፣ ገደብዎ ላይ ደርሰዋል።", "ብዙ ጊዜ ተሳስተዋል። እባክዎ ነገ ይሞክሩ።"},
	"hi": {"वापस", "और", "होम", "अमान्य उत्तर।", "कुछ नहीं मिला।", "क्षमा करें, त्रुटि हुई। बाद में कोशिश करें।", "बहुत अधिक प्रयास। फिर से डायल करें।", "समय समाप्त। फिर से डायल करें।", "धन्यवाद।", "जहाँ छोड़ा था वहीं से जारी रखें?", "जारी रखें", "फिर से शुरू", "भुगतान की पुष्टि नहीं हुई। अपना बैलेंस जाँचें।", "शुरू के अक्षर लिखें।", "और अक्षर लिखें।", "सभी देखें", "क्षमा करें, यह नहीं मिला।", "क्षमा करें, यह पहले ही लिया जा चुका है।", "आप इसका उपयोग पहले ही कर चुके हैं।", "क्षमा करें, अब कुछ नहीं बचा।", "क्षमा करें, आपकी सीमा पूरी हो गई है।", "बहुत अधिक गलत प्रयास। कृपया कल कोशिश करें।"},
	"ru": {"Назад", "Далее", "В начало", "Неверный ввод.", "Список пуст.", "Извините, произошла ошибка. Повторите позже.", "Слишком много попыток. Наберите снова.", "Время вышло. Наберите снова.", "Спасибо.", "Продолжить с того же места?", "Продолжить", "Начать заново", "Платёж не подтверждён. Проверьте баланс.", "Введите первые буквы.", "Введите больше букв.", "Весь список", "Извините, ничего не найдено.", "Извините, это уже занято.", "Вы это уже использовали.", "Извините, ничего не осталось.", "Извините, вы достигли лимита.", "Слишком много ошибок. Пожалуйста, повторите завтра."},
	"zh": {"返回", "更多", "首页", "输入无效。", "暂无内容。", "抱歉，出现错误，请稍后再试。", "尝试次数过多，请重新拨号。", "已超时，请重新拨号。", "谢谢。", "继续上次的操作？", "继续", "重新开始", "付款未能确认，请查询话费余额。", "请输入开头的字。", "请多输入几个字。", "查看全部", "抱歉，没有找到。", "抱歉，已被他人领取。", "您已经使用过了。", "抱歉，已领完。", "抱歉，您已达到上限。", "错误次数过多，请明天再试。"},
}

// Word returns a word in the language with an index.
func (p *Program) Word(word Word, language int) string { return p.words[word][language] }

func (c *compiler) words() {
	c.doc.eachWord(func(field string, text Text) {
		if name := strings.TrimPrefix(field, "words."); !slices.Contains(WordNames[:], name) {
			c.errorf(field, "unknown key %s; %s", yamlfile.Quote(name), yamlfile.Suggest(name, WordNames[:]))
		}
		c.checkLanguages(field, text)
		for _, value := range text {
			if strings.Contains(value, "{{") || len(value) > MaxText {
				c.errorf(field, "write a short text here, with no {{ }}")
			}
		}
	})
	languages := c.program.Languages
	for i, language := range languages {
		var missing []string
		for word, name := range WordNames {
			value := cmp.Or(strings.TrimSpace(c.doc.Words[name].In(language, languages[0])), builtinWords[baseLanguage(language)][word])
			if value == "" {
				if Word(word) < WordLetters || len(c.program.Tables) > 0 {
					missing = append(missing, name)
				}
				value = builtinWords["en"][word]
				if i > 0 {
					value = c.program.words[word][0]
				}
			}
			c.program.words[word] = append(c.program.words[word], value)
		}
		if len(missing) > 0 && languagePattern.MatchString(language) {
			c.report(Warning, nil, indexed("languages", i), "Starhash has no words of its own in %s; translate these under words: %s",
				language, strings.Join(missing, ", "))
		}
	}
}
