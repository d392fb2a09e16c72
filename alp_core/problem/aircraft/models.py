"""Model names as boards and registers write them, such as "Boeing 737-8AS" or "Dash 8 Q400"."""

import re
from functools import cache

from alp_core.problem.aircraft.types import TYPES

# Each line is a pattern and the type that it names, in which \1 is the pattern's first group.
# A pattern starts at a word, in capitals with one space for any punctuation, and "_" in it is an
# optional space. The first line that gives a known type wins, so variants stand before families.
_MODELS = r"""
(?:A_|AIRBUS_)?3(19|20|21)(?:_\d{3}_NX?|_\d{0,3}_NEO|_NX?\b|_X?LR)   A\1N
(?:A_|AIRBUS_)3(18|19|20|21)                 A3\1
(?:A_|AIRBUS_)220_([13])|CS_([13])00         BCS\1\2
BD_500                                      A220
(?:A_|AIRBUS_)300_(?:[BCF]4_)?6              A306
(?:A_|AIRBUS_)330_7|BELUGA_XL                A337
(?:A_|AIRBUS_)380(?!\d)                     A388
BELUGA                                      A3ST
(?:A_|AIRBUS_)330_NEO\b(?!_8)                A339
(?:A_|AIRBUS_)3([345])0_(?:NEO_)?([2-9])     A3\1\2
(?:A_|AIRBUS_)350_(?:10|K)                   A35K
(?:A_|AIRBUS_)(220|3[01345]0|400)(?!\d)     A\1
(?:B_)?737_(?:MAX_)?10                      B3XM
(?:B_)?737_(?:MAX_|M)([789])|(?:B_)?737_([789])(?:00)?_MAX|MAX_([789])\b    B3\1\2\3M
(?:B_)?737_(?:8_200|MAX_200)                B38M
(?:B_)?737_([789])\b                        B3\1M
737_NG_([6-9])                              B73\1
(?:B_)?737_MAX                              B73M
(?:B_)?777_3\w\w_ER        B77W
(?:B_)?777_(?:2\w\w_LR|F)                   B77L
(?:B_)?787_10                               B78X
(?:B_)?747_SP                               B74S
(?:BOEING_|B_)?7([0-8])7_([1-9])            B7\1\2
(?:BOEING_|B_)717                           B712
(?:BOEING_|B_)737|737_NG|BBJ                B73X
(?:BOEING_|B_)(7[0-8]7)(?!\d)|(7[4-8]7)_(?:F|ER|DREAM)   B\1\2
DREAMLINER                                  B787
MD_(11|8[012378]|90)|DC_9_(8[1237])         MD\1\2
(?:DC|MD|KC)_10                             DC10
DC_9_([1345])\d                             DC9\1
DC_([389])(?!\d)                            DC\1
(?:EMBRAER_|ERJ_|EMB_|E_)?1(75|90|95)_E2|E2_1(90|95)    E2\1\2
ERJ_190_300                                 E290
ERJ_190_400                                 E295
ERJ_190_200                                 E195
ERJ_170_200|(?:EMBRAER_|ERJ_|EMB_|E_)175    E75L
LEGACY_6[05]0|(?:EMB|ERJ)_135_BJ            E35L
LEGACY_450|PRAETOR_500|EMB_545              E545
LEGACY_500|PRAETOR_600|EMB_550              E550
PHENOM_100|EMB_500                          E50P
PHENOM_300|EMB_505                          E55P
LINEAGE                                     E190
(?:EMBRAER_|ERJ_|EMB_|EMBRAER RJ_)140       E135
(?:EMBRAER_|ERJ_|EMB_|EMBRAER RJ_|E_)(1[1-9][05])(?!\d)     E\1
BRASILIA                                    E120
(?:CRJ|REGIONAL JET)_1000|CL_600_2E25       CRJX
(?:CRJ|REGIONAL JET)_([1279])0[05]          CRJ\1
CRJ_550|CL_600_2C1                          CRJ7
CL_600_2D                                   CRJ9
CL_600_2B19|CHALLENGER_8[05]0               CRJ2
CHALLENGER_350                              CL35
CHALLENGER_300|BD_100                       CL30
CHALLENGER_6|CL_60[0-5]                     CL60
GLOBAL_(?:7[05]|80)00|BD_700_2A12           GL7T
GLOBAL_5[05]00|BD_700_1A11                  GL5T
GLOBAL_(?:6[05]00|EXPRESS|XRS)|BD_700       GLEX
(?:DASH|DHC|DH)_8_Q?_4|Q_400                DH8D
(?:DASH|DHC|DH)_8_Q?_3|Q_300                DH8C
(?:DASH|DHC|DH)_8_Q?_2|Q_200                DH8B
(?:DASH|DHC|DH)_8_Q?_1                      DH8A
(?:DASH|DHC)_8                              DH8
(?:DASH|DHC)_([2367])(?!\d)                 DHC\1
TWIN_OTTER                                  DHC6
ATR_([47])2_([56])                          AT\1\2
ATR_42                                      AT43
ATR_72                                      AT72
(?:BAE|AEROSPACE)_146_([123])               B46\1
RJ_(70|85)                                  RJ\1
AVRO.*RJ_100|RJ_100                         RJ1H
(?:BAE|AEROSPACE)_146|AVRO_RJ               B146
JETSTREAM_(31|32|41)                        JS\1
(?:FOKKER_|F_28_(?:MK|MARK)_0+)(100|70|50|28|27)(?!\d)  F\1
(?:SAAB|SF)_340                             SF34
SAAB_2000                                   SB20
(?:DORNIER|DO)_328_(?:JET|3)|328_JET        J328
(?:DORNIER|DO)_([23]28)                     D\1
SUPERJET|SSJ|RRJ_95                         SU95
(?:COMAC_|C_)919                            C919
ARJ_21|(?:COMAC_|C_)909                     AJ27
M[CS]_21                                    MC23
(?:ANTONOV|AN)_(124|140|148|158|225)        A\1
(?:ANTONOV|AN)_(\d\d?)(?!\d)                AN\1
(?:ILYUSHIN|IL)_(\d\d)(?!\d)                IL\1
(?:TUPOLEV|TU)_(134|154|204)                T\1
(?:YAKOVLEV|YAK)_(4[02])                    YK\1
MA_60                                       MA60
(?:LET|L)_410                               L410
L_1011|TRISTAR                              L101
K?C_130_J                                   C30J
K?C_130|HERCULES                            C130
C_17A?\b|GLOBEMASTER                        C17
KC_135                                      K35R
SHORTS?_3([36])0                            SH3\1
METROLINER|(?:FAIRCHILD|SWEARINGEN).*METRO|SA_227   SW4
ISLANDER|BN_2[AB]?\b                        BN2P
LATITUDE|CESSNA_680_A\b                     C68A
SOVEREIGN                                   C680
LONGITUDE                                   C700
CITATION_(?:X|TEN)\b                        C750
CITATION_(?:EXCEL|XLS|ASCEND)|560_XL        C56X
CJ_2|525_A\b                                C25A
CJ_3|525_B\b                                C25B
CJ_4|525_C\b                                C25C
CITATION_M2                                 C25M
CJ_1|CITATION_JET                           C525
CITATION_MUSTANG                            C510
CITATION_(?:V|ULTRA|ENCORE)\b               C560
CITATION_(?:II|BRAVO)\b                     C550
CITATION_(?:III|VI|VII)\b                   C650
(?:CESSNA_|CITATION_|C_)[TUPR]{0,2}(\d{3})(?!\d)    C\1
CARAVAN\b(?! II)                            C208
SKYHAWK                                     C172
SKYLANE                                     C182
SKYCOURIER                                  C408
G_(?:650|VI\b)                              GLF6
G_(?:550|V\b|VSP)|GULFSTREAM_(?:V|5)\b      GLF5
G_(?:[34]50|IV\b|IVSP)|GULFSTREAM_(?:IV|4)\b    GLF4
G_(?:VII_G?)?([5678])00                     GA\1C
G_(150|280)                                 G\1
G_200                                       GALX
FALCON_([678])X                             FA\1X
FALCON_2000                                 F2TH
FALCON_900                                  F900
FALCON_([125]0)(?!\d)                       FA\1
LEAR_(?:JET)?_(\d\d)(?!\d)                  LJ\1
HAWKER_4000                                 HA4T
HAWKER_400|BEECHJET                         BE40
HAWKER_(?:750|8[05]0|900)|(?:BAE|HS)_125    H25B
PREMIER_(?:I|1)A?\b                         PRM1
(?:BEECH|BEECHCRAFT|B)_1900|1900_[CD]\b     B190
KING_AIR_B?3[056]0|B?3[056]0I? (?:SUPER )?KING_AIR  B350
KING_AIR_[A-F]?90|[A-F]?90\w* KING_AIR      BE9L
KING_AIR                                    BE20
BARON                                       BE58
BONANZA                                     BE36
PC_(12|24)                                  PC\1
PC_6\b                                      PC6T
TBM_([789])                                 TBM\1
P_180|AVANTI                                P180
HONDA_JET|HA_420                            HDJT
VISION_JET|SF_50                            SF50
ECLIPSE_5[05]0                              EA50
SR_(2[02])                                  SR\1
DA_([2456][02])(?!\d)                       DA\1
PA_28|CHEROKEE|PIPER_(?:ARCHER|WARRIOR)     P28A
PA_(\d\d)(?!\d)                             PA\1
SENECA                                      PA34
NAVAJO|CHIEFTAIN                            PA31
MOONEY                                      M20P
KODIAK                                      KODI
P_2012                                      P212
DR_400                                      DR40
(?:EC_|H_)1([2345][05])(?!\d)               EC\1
AW_(1[0368]9)                               A\1
(?:ROBINSON R?|R )(22|44|66)\b              R\1
(?:SIKORSKY_S?|S )_(76|92)                  S\1
"""


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    lines = (line.rsplit(None, 1) for line in _MODELS.strip().splitlines())
    return [(re.compile(rf"\b(?:{pattern.replace('_', ' ?')})"), name) for pattern, name in lines]


def designator_of_model(words: str) -> str | None:
    for pattern, template in _patterns():
        if (match := pattern.search(words)) and (designator := match.expand(template)) in TYPES:
            return designator
    return None
